package dev.sluice.runtime.expr;

import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.expr.cast.Casts;
import dev.sluice.runtime.expr.kernel.Choice;
import dev.sluice.runtime.expr.kernel.Kernel;
import dev.sluice.runtime.expr.kernel.Logic;
import dev.sluice.runtime.expr.kernel.SetLookup;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import dev.sluice.runtime.vector.Vector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Expressions compiled to a list of steps, each of which fills one register with a column. Equal
 * sub-expressions share a register.
 *
 * <p>Every kernel runs on all rows, so none has to know about selections. Where only some rows may
 * reach an operand, as in {@code CASE WHEN b <> 0 THEN a / b END}, those rows are gathered for a
 * program of its own. That is done only if the operand can fail or is costly.
 */
final class Program implements Projector {
  /** From about this many nanoseconds a row, skipping rows saves more than gathering them costs. */
  private static final double WORTH_SKIPPING = 12;

  private static final int ALL_ROWS = -1;

  private final Workspace workspace;
  private final List<Step> steps = new ArrayList<>();
  private final Map<Expr, Integer> computed = new HashMap<>();
  private final int[] outputs;
  private final Vector[] registers;

  /** The expressions must have no parameters left in them. */
  Program(Workspace workspace, List<Expr> exprs) {
    this.workspace = workspace;
    this.outputs = addAll(exprs);
    this.registers = new Vector[steps.size()];
  }

  @Override
  public Batch project(Batch input) {
    run(input);
    Vector[] columns = new Vector[outputs.length];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = registers[outputs[i]];
    }
    return new Batch(input.rows(), columns);
  }

  /** The value of the first expression. */
  Vector evaluate(Batch input) {
    run(input);
    return registers[outputs[0]];
  }

  private void run(Batch input) {
    for (int i = 0; i < registers.length; i++) {
      CancelPoint.checkAt(i);
      registers[i] = steps.get(i).run(input, registers);
    }
  }

  private int[] addAll(List<Expr> exprs) {
    int[] added = new int[exprs.size()];
    for (int i = 0; i < added.length; i++) {
      added[i] = add(exprs.get(i));
    }
    return added;
  }

  private int add(Expr expr) {
    CancelPoint.check();
    Integer known = computed.get(expr);
    if (known != null) {
      return known;
    }
    int register = compile(expr);
    if (Exprs.isDeterministic(expr)) {
      computed.put(expr, register);
    }
    return register;
  }

  private int compile(Expr expr) {
    List<Expr> operands = expr.operands();
    Type type = expr.type();
    if (expr instanceof Expr.Column column) {
      return emit((input, unused) -> input.column(column.index()));
    } else if (expr instanceof Expr.Constant constant) {
      return emit(
          new Step.Fill(
              workspace,
              type,
              out -> {
                Values.set(out, 0, constant.value());
                return out.view();
              }));
    } else if (workspace.batchRows() > 1 && isSameForAllRows(expr)) {
      Program once = new Program(new Workspace(workspace.memory(), 1), List.of(expr));
      return emit(new Step.Fill(workspace, type, out -> once.evaluate(new Batch(1))));
    } else if (expr instanceof Expr.Call call) {
      return emit(call.function().kernel(call.signature()), type, addAll(operands));
    } else if (expr instanceof Expr.Cast cast) {
      return emit(Casts.kernel(cast.operand().type(), type), type, addAll(operands));
    } else if (expr instanceof Expr.InList list) {
      Kernel test = new SetLookup(workspace.column(list.items()), list.items().size());
      return emit(test, type, addAll(operands));
    } else if (expr instanceof Expr.And) {
      return emit(Logic::and, type, addWhile(operands, Logic::isNotFalse));
    } else if (expr instanceof Expr.Or) {
      return emit(Logic::or, type, addWhile(operands, Logic::isNotTrue));
    } else if (expr instanceof Expr.Coalesce) {
      return emit(Choice::firstPresent, type, addWhile(operands, Logic.isNull(false)));
    } else if (expr instanceof Expr.Case) {
      return addCase(expr);
    }
    throw new IllegalArgumentException(expr + " has no value yet");
  }

  /** True of a constant that was not folded. */
  private static boolean isSameForAllRows(Expr expr) {
    return !Exprs.contains(expr, Expr.Column.class::isInstance) && Exprs.isDeterministic(expr);
  }

  /** Adds operands, each for the rows where all before it pass the test {@code goesOn}. */
  private int[] addWhile(List<Expr> operands, Kernel goesOn) {
    int lastGuarded = lastGuarded(operands);
    int[] added = new int[operands.size()];
    int reached = ALL_ROWS;
    for (int i = 0; i < added.length; i++) {
      added[i] = addFor(reached, operands.get(i));
      if (i < lastGuarded) {
        reached = narrow(reached, emit(goesOn, Type.BOOLEAN, added[i]));
      }
    }
    return added;
  }

  private int addCase(Expr choice) {
    Switch run = Switch.of(choice);
    if (run == null) {
      return emit(Choice::firstTrue, choice.type(), addBranches(choice.operands()));
    }
    if (run.first() == 0) {
      return emit(new SwitchStep(workspace, choice, run, addAll(specialized(run.keys()))));
    }
    List<Expr> operands =
        new ArrayList<>(specialized(choice.operands().subList(0, 2 * run.first())));
    operands.add(Specializer.specialize(Switch.from(choice, run.first())));
    return emit(Choice::firstTrue, choice.type(), addBranches(operands));
  }

  private static List<Expr> specialized(List<Expr> exprs) {
    return exprs.stream().map(Specializer::specialize).toList();
  }

  private int[] addBranches(List<Expr> operands) {
    int lastGuarded = lastGuarded(operands);
    int[] added = new int[operands.size()];
    int reached = ALL_ROWS;
    for (int i = 0; i + 1 < added.length; i += 2) {
      int condition = addFor(reached, operands.get(i));
      Expr value = operands.get(i + 1);
      added[i] = condition;
      added[i + 1] = needsGuard(value) ? addFor(narrow(reached, condition), value) : add(value);
      if (i + 1 < lastGuarded) {
        reached = narrow(reached, emit(Logic::isNotTrue, Type.BOOLEAN, condition));
      }
    }
    added[added.length - 1] = addFor(reached, operands.get(added.length - 1));
    return added;
  }

  /** Adds an expression whose value matters only where the register {@code reached} is TRUE. */
  private int addFor(int reached, Expr expr) {
    return reached == ALL_ROWS || !needsGuard(expr)
        ? add(expr)
        : emit(new Step.Guarded(workspace, reached, expr));
  }

  private int narrow(int reached, int condition) {
    return reached == ALL_ROWS ? condition : emit(Logic::and, Type.BOOLEAN, reached, condition);
  }

  private int lastGuarded(List<Expr> operands) {
    int last = operands.size() - 1;
    while (last > 0 && !needsGuard(operands.get(last))) {
      last--;
    }
    return last;
  }

  private boolean needsGuard(Expr expr) {
    return !computed.containsKey(expr)
        && (Exprs.canFail(expr) || Exprs.cost(expr) > WORTH_SKIPPING);
  }

  private int emit(Kernel kernel, Type type, int... arguments) {
    return emit(new Step.Apply(workspace, kernel, type, arguments));
  }

  private int emit(Step step) {
    steps.add(step);
    return steps.size() - 1;
  }
}
