package dev.sluice.runtime.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.sluice.runtime.error.CancelPoint;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.expr.function.Functions;
import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.vector.BatchBuffer;
import dev.sluice.runtime.vector.Type;
import dev.sluice.runtime.vector.Values;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One call on one long value can be cancelled, and takes no memory that the limit does not see. */
class LongValuesTest {
  private static final int BYTES = 1 << 18;
  private static final Expr LONG = new Expr.Column(0, Type.VARCHAR);

  private final MemoryPool pool = new MemoryPool(12L * BYTES);
  private final Reservation memory = pool.reserve("test");

  @AfterEach
  void close() {
    memory.close();
    pool.close();
  }

  static Stream<Expr> inPlace() {
    return Stream.of(
        call("repeat", LONG, 2),
        call("lpad", LONG, 2 * BYTES, "é"),
        call("upper", LONG),
        call("initcap", LONG),
        call("reverse", LONG),
        call("replace", LONG, "a", "bb"),
        call("translate", LONG, "a", "é"),
        call("overlay", LONG, "x", 5),
        call("concat_ws", "-", LONG, LONG),
        call("||", LONG, LONG),
        call("split_part", LONG, ",", -2),
        call("rtrim", LONG, "[\"aé\",1]"),
        call("substring", LONG, BYTES / 2),
        call("strpos", LONG, "aé\",\"bé\",\"a"),
        call("like", LONG, "%a_\",_b%"),
        call("md5", LONG));
  }

  static Stream<Expr> boxed() {
    return Stream.of(
        call("regexp_like", LONG, "(a|é)+b"),
        call("regexp_like", LONG, "no such start"),
        call("similar", LONG, "%b%"),
        call("regexp_count", LONG, "a"),
        call("regexp_replace", LONG, "a", "b", "g"),
        call("json_array_length", LONG),
        call("json_extract", LONG, -1),
        call("like", "a", LONG),
        call("strip_accents", LONG));
  }

  @ParameterizedTest
  @MethodSource({"inPlace", "boxed"})
  void stopsInTheMiddleOfAValue(Expr call) {
    Runnable evaluation = evaluation(call, json());
    AtomicInteger checks = new AtomicInteger();
    Runnable cancelledLate =
        () -> {
          if (checks.incrementAndGet() > 40) {
            throw SluiceException.cancelled();
          }
        };
    assertThatThrownBy(() -> CancelPoint.run(cancelledLate, evaluation))
        .hasMessageContaining("cancelled");
  }

  @ParameterizedTest
  @MethodSource("inPlace")
  void makesNoCopyOnTheJavaHeap(Expr call) {
    Runnable evaluation = evaluation(call, json());
    evaluation.run();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    evaluation.run();
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(BYTES / 2);
  }

  @ParameterizedTest
  @MethodSource("boxed")
  void itsCopiesCountAgainstTheLimit(Expr call) {
    Runnable evaluation = evaluation(call, json());
    memory.allocate(8L * BYTES);
    assertThatThrownBy(evaluation::run).hasMessageContaining("memoryLimit");
  }

  @Test
  void aResultThatOutgrowsTheArgumentsCountsAgainstTheLimit() {
    for (Expr call :
        List.of(call("regexp_replace", LONG, "s", LONG, "g"), call("format", LONG, LONG))) {
      assertThatThrownBy(evaluation(call, "%1$s".repeat(2000))::run)
          .hasMessageContaining("memoryLimit");
    }
  }

  private static String json() {
    return "[" + "\"aé\",".repeat(BYTES / 6) + "1]";
  }

  private Runnable evaluation(Expr call, String value) {
    BatchBuffer row = new BatchBuffer(memory, List.of(Type.VARCHAR), 1);
    Values.set(row.column(0), 0, value);
    row.setRows(1);
    Evaluator evaluator = new ExprCompiler(memory, 1, List.of(), Instant.EPOCH).evaluator(call);
    return () -> evaluator.evaluate(row.view());
  }

  private static Expr call(String name, Object... arguments) {
    return Functions.call(name, Stream.of(arguments).map(LongValuesTest::operand).toList());
  }

  private static Expr operand(Object argument) {
    return argument instanceof Expr expr
        ? expr
        : Rows.constant(argument, argument instanceof String ? Type.VARCHAR : Type.INTEGER);
  }
}
