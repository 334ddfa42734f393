package dev.sluice.cli;

import dev.sluice.adapter.client.Address;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options of every command that runs SQL. */
final class CommonOptions {
  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description =
          "A setting: threads, scheduler, memoryLimit, tempDirectory or batchRows. May be repeated.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** The address of a folder or a JDBC URL, with the settings. */
  Address address(String target) {
    Map<String, String> given = new HashMap<>();
    for (String setting : settings) {
      if (!setting.matches("(?s)\\s*\\w+\\s*=.*")) {
        throw new SluiceException(
            ErrorCode.INVALID_SETTING, "--set takes NAME=VALUE, not '" + setting + "'");
      }
      given = Address.parse(Address.PREFIX + ";" + setting, given).properties();
    }
    if (target.startsWith(Address.PREFIX)) {
      return Address.parse(target, given);
    }
    // To a file system, two slashes at the start mean the same as one.
    return new Address(target.replaceFirst("^//+", "/"), given);
  }

  static int within(String option, int value, int least, int most) {
    if (value < least || value > most) {
      throw new SluiceException(
          ErrorCode.INVALID_ARGUMENT,
          option + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }
}
