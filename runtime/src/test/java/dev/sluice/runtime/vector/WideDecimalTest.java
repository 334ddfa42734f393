package dev.sluice.runtime.vector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.runtime.memory.MemoryPool;
import dev.sluice.runtime.memory.Reservation;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Compares every operation with BigDecimal's, on numbers whose limbs force carries and corrections.
 */
class WideDecimalTest {
  private static final long[] EDGES = {
    0, 1, -1, -2, Long.MIN_VALUE, Long.MAX_VALUE, 1L << 32, 0xFFFFFFFFL
  };
  private static final List<RoundingMode> MODES =
      List.of(RoundingMode.HALF_UP, RoundingMode.DOWN, RoundingMode.CEILING, RoundingMode.FLOOR);

  private final Random random = new Random(11);
  private final MemoryPool pool = new MemoryPool(1 << 26);
  private final Reservation memory = pool.reserve("test");
  private final Heap heap = new Heap(memory);

  @AfterEach
  void free() {
    heap.close();
    memory.close();
    pool.close();
  }

  @Test
  void arithmetic() {
    for (int i = 0; i < 30_000; i++, heap.reset()) {
      BigDecimal a = number();
      BigDecimal b = number();
      int places = random.nextInt(39);
      RoundingMode mode = MODES.get(i % 4);
      assertThat(wide(a).add(wide(b)).toBigDecimal()).isEqualTo(a.add(b));
      assertThat(wide(a).multiply(wide(b)).toBigDecimal()).isEqualTo(a.multiply(b));
      assertThat(wide(a).round(places, mode).toBigDecimal()).isEqualTo(a.setScale(places, mode));
      assertThat(Integer.signum(wide(a).compareTo(wide(b)))).isEqualTo(a.compareTo(b));
      assertThat(wide(a).toDouble()).isEqualTo(Double.parseDouble(a.toString()));
      if (b.signum() != 0) {
        assertThat(wide(a).divide(wide(b), places, mode).toBigDecimal())
            .isEqualTo(a.divide(b, places, mode));
      }
    }
  }

  @Test
  void equalValuesHaveEqualWordsThatOrderAsTheyDo() {
    for (int i = 0; i < 30_000; i++, heap.reset()) {
      BigDecimal a = number();
      BigInteger other = number().unscaledValue();
      long word = wide(a).word(Type.quotient(a.scale()), heap);
      assertThat(Heap.equal(word, Decimals.word(a.unscaledValue(), heap))).isTrue();
      assertThat(Decimals.toBigDecimal(word, a.scale())).isEqualTo(a);
      assertThat(Integer.signum(Decimals.compare(word, Decimals.word(other, heap))))
          .isEqualTo(a.unscaledValue().compareTo(other));
    }
  }

  @Test
  void signedDigitsAddUp() {
    for (int i = 0; i < 10_000; i++) {
      long[] digits = {limb(), limb(), limb()};
      BigInteger sum = BigInteger.ZERO;
      for (int d = 2; d >= 0; d--) {
        sum = sum.shiftLeft(64).add(BigInteger.valueOf(digits[d]));
      }
      assertThat(new WideDecimal().set(digits, 2).toBigDecimal()).isEqualTo(new BigDecimal(sum, 2));
    }
  }

  @Test
  void halfwayBetweenDoublesRoundsToEven() {
    assertThat(wide(new BigDecimal("9007199254740993.00000000000000000000000")).toDouble())
        .isEqualTo(0x1p53);
    assertThat(wide(new BigDecimal("9007199254740993.00000000000000000000001")).toDouble())
        .isEqualTo(0x1p53 + 2);
  }

  private WideDecimal wide(BigDecimal value) {
    return new WideDecimal()
        .set(Type.quotient(value.scale()), Decimals.word(value.unscaledValue(), heap));
  }

  private BigDecimal number() {
    ByteBuffer bytes = ByteBuffer.allocate(8 * (1 + random.nextInt(4)));
    while (bytes.hasRemaining()) {
      bytes.putLong(limb());
    }
    BigInteger unscaled = new BigInteger(bytes.array());
    return new BigDecimal(
        unscaled.bitLength() > 250 ? unscaled.shiftRight(64) : unscaled, random.nextInt(39));
  }

  private long limb() {
    return random.nextBoolean()
        ? EDGES[random.nextInt(EDGES.length)]
        : random.nextLong() >> random.nextInt(64);
  }
}
