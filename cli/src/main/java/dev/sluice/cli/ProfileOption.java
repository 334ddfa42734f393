package dev.sluice.cli;

import dev.sluice.adapter.client.Backend;
import dev.sluice.adapter.client.LocalBackend;
import dev.sluice.runtime.error.ErrorCode;
import dev.sluice.runtime.error.SluiceException;
import dev.sluice.runtime.profile.Profile;
import dev.sluice.runtime.profile.ProfilePage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that saves a picture of a query's run. */
final class ProfileOption {
  @Option(
      names = "--profile",
      paramLabel = "FILE.html",
      description = "Save the last query's plan and each worker's timeline as a web page.")
  private @Nullable Path file;

  boolean isSet() {
    return file != null;
  }

  /** Makes the backend's queries keep profiles, if one is wanted. */
  void enableOn(Backend backend) {
    if (backend instanceof LocalBackend local) {
      local.session().setProfiling(isSet());
    } else if (isSet()) {
      throw SluiceException.unsupported("--profile on a server; use EXPLAIN ANALYZE");
    }
  }

  void save(String sql, Profile profile) {
    if (file == null) {
      return;
    }
    try {
      Files.writeString(file, ProfilePage.of(sql, List.of(profile)));
    } catch (IOException e) {
      throw new SluiceException(
          ErrorCode.IO,
          "Cannot write the profile " + file + ": " + e.getClass().getSimpleName(),
          e);
    }
  }
}
