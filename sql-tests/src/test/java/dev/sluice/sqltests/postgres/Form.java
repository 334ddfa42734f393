package dev.sluice.sqltests.postgres;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A way to make an expression from others, as a line of {@code expression-forms.txt} gives it.
 *
 * @param text SQL with holes, such as {@code abs({WHOLE})}, and choices, such as {@code [+;-]}
 */
record Form(Form.Role role, Kind result, String text) {
  static final Pattern HOLE = Pattern.compile("\\{([A-Z_]+)}");
  static final Pattern CHOICE = Pattern.compile("\\[([^\\[\\]]*)]");

  /** Which rows the operands come from. */
  enum Role {
    SCALAR,
    /** A scalar that need not evaluate every operand. */
    LAZY,
    AGGREGATE,
    WINDOW,
    /** Its operand is about a group. */
    SUBQUERY,
    /** An example of the manual, which has no holes. */
    EXAMPLE
  }

  static List<Form> readAll() throws IOException {
    List<Form> forms = new ArrayList<>();
    Role role = Role.SCALAR;
    for (String line :
        Resources.readLines(
            Resources.getResource("expression-forms.txt"), StandardCharsets.UTF_8)) {
      String[] words = line.split(" +", 2);
      if (line.startsWith("== ")) {
        role = Role.valueOf(words[1]);
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        String[] kinds = words[0].split("<", 2);
        for (String each : kinds[kinds.length - 1].split(",")) {
          Kind result = Kind.valueOf(kinds.length == 1 ? each : kinds[0]);
          forms.add(new Form(role, result, words[1].replace("{T}", "{" + each + "}")));
        }
      }
    }
    return forms;
  }

  List<Kind> holes() {
    return HOLE.matcher(text).results().map(hole -> Kind.valueOf(hole.group(1))).toList();
  }

  boolean matches(String regex) {
    return Pattern.compile(regex).matcher(text).find();
  }

  Form withText(String other) {
    return new Form(role, result, other);
  }

  String fill(List<String> operands) {
    var next = operands.iterator();
    return HOLE.matcher(text).replaceAll(hole -> Matcher.quoteReplacement(next.next()));
  }
}
