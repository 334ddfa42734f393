package dev.sluice.cli.server;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import java.io.IOException;
import java.math.BigDecimal;

/**
 * Writes a DOUBLE or a REAL in JSON. Avatica's driver reads the text as a decimal, so a large whole
 * number needs all its digits for {@code getLong} to be right.
 */
final class FloatingSerializer extends JsonSerializer<Number> {
  @Override
  public void serialize(Number value, JsonGenerator out, SerializerProvider provider)
      throws IOException {
    double number = value.doubleValue();
    double spacing = value instanceof Float single ? Math.ulp(single) : Math.ulp(number);
    if (spacing > 1 && Math.abs(number) <= -(double) Long.MIN_VALUE) {
      // With a point, as other readers would take it for an integer.
      out.writeNumber(new BigDecimal(number) + ".0");
    } else if (value instanceof Float single) {
      out.writeNumber(single);
    } else {
      out.writeNumber(number);
    }
  }
}
