package dev.sluice.formats.csv;

import dev.sluice.formats.csv.FirstRow.Verdict;
import dev.sluice.formats.file.ColumnRules;
import dev.sluice.runtime.error.SluiceException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a table's files start with a header. All may, or none, or only the first of the
 * pieces of a file that was split; a file without one takes the names from those that have one.
 */
final class Headers {
  private final CsvOptions options;
  private final Set<CsvAnalysis> headed = new HashSet<>();

  /** For each header that occurs, the first file that has it. */
  private final Map<List<String>, CsvAnalysis> known = new LinkedHashMap<>();

  private final Map<CsvAnalysis, Verdict> verdicts = new HashMap<>();

  /** How many files start with each row. */
  private final Map<List<String>, Integer> starts = new HashMap<>();

  Headers(List<CsvAnalysis> files, CsvOptions options) {
    this.options = options;
    if (Boolean.FALSE.equals(options.header())) {
      return;
    }
    Map<Integer, List<CsvAnalysis>> byWidth = new LinkedHashMap<>();
    for (CsvAnalysis file : files) {
      starts.merge(file.firstKeys(), 1, Integer::sum);
      byWidth.computeIfAbsent(file.width(), width -> new ArrayList<>()).add(file);
    }
    byWidth.values().forEach(this::judge);
    accept(files, file -> verdicts.get(file) == Verdict.HEADER || repeatsStatedNames(file));
    if (options.header() != null) {
      accept(files, file -> verdicts.get(file) != Verdict.DATA || models(file).isEmpty());
    } else {
      byWidth.values().forEach(this::compareUnclear);
      Set<String> names = new HashSet<>();
      known.keySet().forEach(names::addAll);
      names.remove("");
      accept(files, file -> isOpen(file) && file.firstKeys().stream().anyMatch(names::contains));
      byWidth.values().forEach(this::settleUnclear);
    }
    accept(files, file -> known.containsKey(file.firstKeys()));
  }

  boolean has(CsvAnalysis file) {
    return headed.contains(file);
  }

  /** The file whose first row names a file's columns, if any does. */
  @Nullable CsvAnalysis source(CsvAnalysis file) {
    if (has(file) || known.isEmpty() || !options.names().isEmpty()) {
      return has(file) ? file : null;
    }
    List<CsvAnalysis> models = models(file);
    if (models.size() == 1) {
      return models.get(0);
    }
    String reason =
        models.isEmpty()
            ? "its %d columns do not match the header of %s"
                .formatted(file.width(), known.values().iterator().next().path())
            : "the headers of %s and %s differ"
                .formatted(models.get(0).path(), models.get(1).path());
    throw file.refusal(
        ("it has no header, and %s; read it apart, with read_csv(..., names => '...'),"
                + " or say that it has one with header => true")
            .formatted(reason));
  }

  /** A short file says little by itself, so its first row is also held against all other rows. */
  private void judge(List<CsvAnalysis> peers) {
    List<ColumnProfile> pooled =
        Stream.generate(() -> new ColumnProfile(options)).limit(peers.get(0).width()).toList();
    for (CsvAnalysis peer : peers) {
      List<ColumnProfile> rows = peer.profiles(peer.verdict() != Verdict.DATA);
      for (int c = 0; c < rows.size(); c++) {
        pooled.get(c).merge(rows.get(c));
      }
    }
    Map<CsvAnalysis, Verdict> amongAll = new HashMap<>();
    Set<String> sureNames = new HashSet<>();
    for (CsvAnalysis file : peers) {
      FirstRow row = file.firstRow();
      Verdict among = file.verdict() == Verdict.DATA ? Verdict.DATA : row.against(pooled);
      amongAll.put(file, among);
      boolean named = among == Verdict.HEADER || row.resemblesNames() || isRepeated(file);
      if (named && among != Verdict.DATA && !row.holdsValue()) {
        sureNames.addAll(file.firstKeys());
      }
    }
    amongAll.forEach((file, among) -> verdicts.put(file, verdict(file, among, sureNames)));
  }

  /**
   * A word above numbers, as in {@code 7,pending}, makes a header of a row by itself, but not
   * beside a sure header with which it shares no name.
   */
  private Verdict verdict(CsvAnalysis file, Verdict among, Set<String> sureNames) {
    Verdict own = file.verdict();
    if (own != Verdict.HEADER || isRepeated(file)) {
      return own == Verdict.UNCLEAR ? among : own;
    }
    boolean stranger =
        options.header() == null
            && !sureNames.isEmpty()
            && !file.firstRow().resemblesNames()
            && file.firstKeys().stream().noneMatch(sureNames::contains);
    if (stranger) {
      return file.firstRow().holdsValue() ? Verdict.DATA : among;
    }
    return among == Verdict.DATA ? among : own;
  }

  /** Text above text is a header if it looks like names, or if other files start much the same. */
  private void compareUnclear(List<CsvAnalysis> peers) {
    boolean unnamed = options.names().isEmpty();
    if (peers.size() == 1) {
      return;
    }
    accept(peers, file -> unnamed && isOpen(file) && file.firstRow().resemblesNames());
    if (peers.stream().anyMatch(this::has)) {
      return;
    }
    accept(
        peers, file -> isUnclear(file) && starts.getOrDefault(file.firstKeys(), 0) == peers.size());
    accept(peers, file -> isOpen(file) && isRepeated(file));
    if (unnamed && peers.stream().allMatch(this::isOpen)) {
      Map<String, Integer> uses = new HashMap<>();
      peers.forEach(
          file -> Set.copyOf(file.firstKeys()).forEach(key -> uses.merge(key, 1, Integer::sum)));
      Predicate<String> shared = key -> !key.isEmpty() && uses.getOrDefault(key, 0) > 1;
      if (peers.stream()
          .allMatch(file -> 2 * file.firstKeys().stream().filter(shared).count() >= file.width())) {
        accept(peers, file -> true);
      }
    }
  }

  private void settleUnclear(List<CsvAnalysis> peers) {
    if (!options.names().isEmpty()) {
      // With names given, text above text is data; but a lone row is a header without rows.
      accept(peers, file -> isUnclear(file) && verdicts.size() == 1 && file.isOneRow());
      return;
    }
    List<CsvAnalysis> own = new ArrayList<>();
    for (CsvAnalysis file : peers) {
      List<CsvAnalysis> models = isUnclear(file) ? models(file) : List.of();
      if (!models.isEmpty()) {
        if (isOpen(file) && (!mayFollow(file, models) || file.firstRow().resemblesNames())) {
          own.add(file);
        }
      } else if (isUnclear(file) && peers.size() == 1) {
        own.add(file);
      } else if (isOpen(file)) {
        throw unclear(file, peers.get(file.equals(peers.get(0)) ? 1 : 0));
      }
    }
    accept(own, file -> true);
  }

  /** Whether a file's first row could be one of the rows under some header. */
  private static boolean mayFollow(CsvAnalysis file, List<CsvAnalysis> models) {
    return models.stream()
        .anyMatch(
            model ->
                model.width() < file.width()
                    || file.firstRow().against(model.laterRows()) != Verdict.HEADER);
  }

  /** One file for each header that has as many names as a file has columns. */
  private List<CsvAnalysis> models(CsvAnalysis file) {
    return known.values().stream().filter(model -> file.fits(model.firstKeys().size())).toList();
  }

  private void accept(Collection<CsvAnalysis> files, Predicate<CsvAnalysis> isHeader) {
    for (CsvAnalysis file : files.stream().filter(isHeader).toList()) {
      if (!file.firstCells().isEmpty()) {
        headed.add(file);
        known.putIfAbsent(file.firstKeys(), file);
      }
    }
  }

  private boolean isUnclear(CsvAnalysis file) {
    return verdicts.get(file) == Verdict.UNCLEAR && !has(file);
  }

  /** Whether nothing at all speaks against a header. */
  private boolean isOpen(CsvAnalysis file) {
    return isUnclear(file) && !file.firstRow().resemblesValues();
  }

  private boolean isRepeated(CsvAnalysis file) {
    return starts.getOrDefault(file.firstKeys(), 0) > 1;
  }

  private boolean repeatsStatedNames(CsvAnalysis file) {
    return !options.names().isEmpty()
        && file.firstKeys().equals(options.names().stream().map(ColumnRules::key).toList());
  }

  private static SluiceException unclear(CsvAnalysis file, CsvAnalysis other) {
    return file.refusal(
        ("its first row may be a header or data, and differs from that of %s; say which with"
                + " read_csv(..., header => true) or false, or give the names of a header that"
                + " only some files have with names => '...'")
            .formatted(other.path()));
  }
}
