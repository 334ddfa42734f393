package dev.sluice.runtime.accumulator;

import dev.sluice.runtime.plan.AggregateCall.Kind;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.VectorBuffer;

/** The statistical functions, from {@link Moments}. Each is NULL where it is not defined. */
record MomentFinisher(Kind kind) implements Finisher {
  @Override
  public void finish(Batch states, VectorBuffer out) {
    double[] moments = new double[states.width()];
    for (int row = 0; row < states.rows(); row++) {
      for (int word = 0; word < moments.length; word++) {
        moments[word] = states.column(word).getDouble(row);
      }
      if (moments[Moments.COUNT] > 0 && isDefined(moments)) {
        Numbers.write(out, row, value(moments));
      } else {
        out.setNull(row);
      }
    }
  }

  private boolean isDefined(double[] moments) {
    return switch (kind) {
      case VAR_SAMP, STDDEV_SAMP, COVAR_SAMP -> moments[Moments.COUNT] > 1;
      case CORR -> moments[Moments.SXX] != 0 && moments[Moments.SYY] != 0;
      case REGR_SLOPE, REGR_INTERCEPT, REGR_R2 -> moments[Moments.SXX] != 0;
      default -> true;
    };
  }

  private double value(double[] moments) {
    double count = moments[Moments.COUNT];
    // An infinity would leave NaN or Infinity here, by where it came among the rows.
    boolean finiteX = Double.isFinite(moments[Moments.MEAN_X]);
    boolean finiteY = Double.isFinite(moments[Moments.MEAN_Y]);
    double sxx = finiteX ? moments[Moments.SXX] : Double.NaN;
    double syy = finiteY ? moments[Moments.SYY] : Double.NaN;
    double sxy = finiteX && finiteY ? moments[Moments.SXY] : Double.NaN;
    return switch (kind) {
      case VAR_POP, COVAR_POP -> sxy / count;
      case VAR_SAMP, COVAR_SAMP -> sxy / (count - 1);
      case STDDEV_POP -> Math.sqrt(sxx / count);
      case STDDEV_SAMP -> Math.sqrt(sxx / (count - 1));
      case CORR -> Math.max(-1, Math.min(1, sxy / (Math.sqrt(sxx) * Math.sqrt(syy))));
      case REGR_AVGX -> moments[Moments.MEAN_X];
      case REGR_AVGY -> moments[Moments.MEAN_Y];
      case REGR_SXX -> sxx;
      case REGR_SYY -> syy;
      case REGR_SXY -> sxy;
      case REGR_SLOPE -> sxy / sxx;
      case REGR_INTERCEPT -> moments[Moments.MEAN_Y] - sxy / sxx * moments[Moments.MEAN_X];
      case REGR_R2 -> syy == 0 ? 1 : (sxy / sxx) * (sxy / syy);
      default -> throw new IllegalArgumentException(kind + " does not come from moments");
    };
  }
}
