package dev.sluice.rules.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.rules.algebra.Columns;
import dev.sluice.runtime.Engine;
import dev.sluice.runtime.expr.Expr;
import dev.sluice.runtime.expr.Exprs;
import dev.sluice.runtime.expr.Op;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.table.MemoryTable;
import dev.sluice.runtime.vector.Field;
import dev.sluice.runtime.vector.Type;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ValueBoundsTest {
  private final Engine engine = new Engine(1, 1 << 26);
  private final Reservation memory = engine.memory().reserve("table");
  private final Columns columns = new Columns();
  private final ValueBounds bounds = new Estimator(columns, engine.statistics(() -> {})).bounds();
  private final Expr small = new Expr.Column(0, Type.INTEGER);
  private final Expr positive = new Expr.Column(1, Type.INTEGER);
  private final Expr large = new Expr.Column(2, Type.INTEGER);

  @BeforeEach
  void readTable() {
    List<Field> fields =
        Stream.of("small", "positive", "large").map(name -> new Field(name, Type.INTEGER)).toList();
    List<Object[]> rows =
        List.of(new Object[] {-1, 1, Integer.MIN_VALUE}, new Object[] {1000, 9, 5});
    columns.read(MemoryTable.of("t", fields, memory, rows));
  }

  @AfterEach
  void close() {
    memory.close();
    engine.close();
  }

  @Test
  void arithmeticWithinTheBoundsOfTheDataCannotFail() {
    Expr square = integer(Op.MULTIPLY, small, small);

    assertThat(bounds.canFail(integer(Op.MULTIPLY, square, small))).isFalse();
    assertThat(bounds.canFail(integer(Op.MULTIPLY, square, square))).isTrue();
    assertThat(bounds.canFail(integer(Op.ADD, large, small))).isTrue();
    assertThat(bounds.canFail(Exprs.cast(small, Type.SMALLINT))).isFalse();
    assertThat(bounds.canFail(Exprs.cast(small, Type.TINYINT))).isTrue();
  }

  @Test
  void aDivisorMustKeepClearOfZero() {
    assertThat(bounds.canFail(integer(Op.DIVIDE, small, positive))).isFalse();
    assertThat(bounds.canFail(integer(Op.DIVIDE, positive, small))).isTrue();
    assertThat(bounds.canFail(integer(Op.MOD, positive, small))).isTrue();
    assertThat(bounds.canFail(integer(Op.DIVIDE, small, constant(0)))).isTrue();
    assertThat(bounds.canFail(integer(Op.DIVIDE, large, constant(-1)))).isTrue();
    assertThat(
            bounds.canFail(integer(Op.DIVIDE, small, integer(Op.SUBTRACT, positive, constant(1)))))
        .isTrue();
  }

  @Test
  void nothingIsKnownOfParametersAndComputedColumns() {
    assertThat(bounds.canFail(integer(Op.ADD, small, new Expr.Parameter(0, Type.INTEGER))))
        .isTrue();
    assertThat(bounds.canFail(integer(Op.ADD, small, columns.ref(columns.add(Type.INTEGER)))))
        .isTrue();
  }

  private static Expr integer(Op op, Expr left, Expr right) {
    return Exprs.call(op, Type.INTEGER, left, right);
  }

  private static Expr constant(int value) {
    return new Expr.Constant(value, Type.INTEGER);
  }
}
