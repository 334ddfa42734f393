package dev.sluice.runtime.join;

import dev.sluice.runtime.bucket.PageSource;
import dev.sluice.runtime.memory.Reservation;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.operator.PhaseList;
import dev.sluice.runtime.spill.SpillFile;
import dev.sluice.runtime.vector.Batch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Joins two spilled sides in rounds, each of which loads as much of the build as fits and streams
 * the probe rows of the same buckets through the ordinary probe.
 *
 * <p>Rounds are packed by <em>bucket tuning</em>: the largest buckets that still fit go in first,
 * so uneven buckets make few, full rounds. A bucket that fits in no round, as one huge key does
 * not, is loaded a slice at a time, and its probe rows pass every slice. Between slices they are
 * written back with what is known of them so far, and only the last slice decides that a row has no
 * match.
 */
final class SpilledRounds {
  private final JoinLayout layout;
  private final OperatorContext context;
  private final Buckets build;
  private final Buckets probe;
  private final PhaseList phases = new PhaseList();

  /** The buckets that have had no round yet, largest first. */
  private final List<Integer> waiting = new ArrayList<>();

  /** The build pages that are left of the buckets in hand, and the probe pages that meet them. */
  private final Deque<SpillFile.Page> buildPages = new ArrayDeque<>();

  private List<SpillFile.Page> probePages = new ArrayList<>();
  private final List<SpillFile.Page> carried = Collections.synchronizedList(new ArrayList<>());

  private @Nullable TableBuilder loading;
  private @Nullable JoinTable table;
  private int rounds;

  SpilledRounds(JoinLayout layout, Buckets build, OperatorContext context) {
    this.layout = layout;
    this.context = context;
    this.build = build;
    this.probe = new Buckets(layout.node.probe().types(), layout.probeKeys, build.count(), context);
    phases.add(probe::flush);
    phases.then(this::listBuckets);
  }

  /** Sets probe rows aside until their round. */
  void defer(int worker, Batch rows) {
    probe.add(worker, rows);
  }

  /** The table of the round that is running; null until all probe rows have been deferred. */
  @Nullable JoinTable table() {
    return table;
  }

  /** Whether the probe rows of this round have further build rows to meet. */
  boolean hasMoreSlices() {
    return !buildPages.isEmpty();
  }

  /** Keeps probe rows, with their flags as a last column, for the next slice. */
  void carry(Batch rows) {
    carried.add(probe.file().write(rows));
  }

  @Nullable Phase nextPhase() {
    Phase phase = loading == null ? null : loading.nextPhase();
    return phase != null ? phase : phases.next();
  }

  String describe() {
    return "spilled %,d probe bytes, joined in %d rounds".formatted(probe.file().size(), rounds);
  }

  private void listBuckets() {
    long[] sizes = new long[build.count()];
    for (int bucket = 0; bucket < sizes.length; bucket++) {
      boolean hasBuild = !build.pages(bucket).isEmpty();
      boolean hasProbe = !probe.pages(bucket).isEmpty();
      if ((hasBuild && (hasProbe || layout.keepsUnmatchedBuild()))
          || (hasProbe && layout.keepsUnmatchedProbe())) {
        waiting.add(bucket);
        sizes[bucket] = need(build.pages(bucket));
      }
    }
    waiting.sort(Comparator.comparingLong(bucket -> -sizes[bucket]));
    planRound();
  }

  private void planRound() {
    long budget = context.memory().allowance();
    if (!hasMoreSlices()) {
      if (waiting.isEmpty()) {
        build.file().close();
        probe.file().close();
        return;
      }
      takeBuckets(budget);
    } else if (layout.tracksProbe()) {
      probePages = List.copyOf(carried);
      carried.clear();
    }
    List<SpillFile.Page> slice = new ArrayList<>();
    long rows = 0;
    while (hasMoreSlices() && rows < JoinBuild.MAX_TABLE_ROWS) {
      budget -= need(List.of(buildPages.getFirst()));
      if (budget < 0 && !slice.isEmpty()) {
        break;
      }
      rows += buildPages.getFirst().rows();
      slice.add(buildPages.removeFirst());
    }
    context.memory().claim(need(slice));
    addRound(slice);
  }

  private void takeBuckets(long budget) {
    probePages = new ArrayList<>();
    long left = budget;
    boolean first = true;
    for (Iterator<Integer> buckets = waiting.iterator(); buckets.hasNext(); first = false) {
      int bucket = buckets.next();
      long need = need(build.pages(bucket));
      if (first || need <= left) {
        left -= need;
        buildPages.addAll(build.pages(bucket));
        probePages.addAll(probe.pages(bucket));
        buckets.remove();
      }
    }
  }

  private void addRound(List<SpillFile.Page> slice) {
    rounds++;
    Reservation memory = context.memory().newPart();
    BuildRows rows = new BuildRows(layout, context, memory);
    phases.add(
        () ->
            Phase.forEach(
                slice.size(),
                (page, worker) -> {
                  try (SpillFile.Loaded loaded = build.file().read(slice.get(page), memory)) {
                    rows.add(worker, loaded.batch());
                  }
                }));
    phases.add(
        () -> {
          loading = new TableBuilder(layout, rows, Set.of(), context.workers(), memory);
          return loading.nextPhase();
        });
    phases.add(
        () -> {
          table = Objects.requireNonNull(loading).table();
          context.memory().dropClaim();
          return new Phase.Feed(
              new PageSource(probe.file(), probePages, memory, context.batchRows()));
        });
    phases.add(() -> BuildSideRows.phase(layout, Objects.requireNonNull(table), context, memory));
    phases.then(memory::close);
    phases.then(this::planRound);
  }

  private long need(List<SpillFile.Page> pages) {
    long bytes = 0;
    for (SpillFile.Page page : pages) {
      bytes += page.bytes() * 5 / 4 + BuildRows.tableBytes(layout, page.rows());
    }
    return bytes;
  }
}
