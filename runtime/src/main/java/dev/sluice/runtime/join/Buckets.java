package dev.sluice.runtime.join;

import dev.sluice.runtime.bucket.Partitioner;
import dev.sluice.runtime.operator.OperatorContext;
import dev.sluice.runtime.operator.Phase;
import dev.sluice.runtime.spill.SpillFile;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.Type;
import java.util.ArrayList;
import java.util.List;

/** One side of a join on disk, divided by its keys into many more buckets than there are rounds. */
final class Buckets {
  private final Partitioner partitioner;
  private final SpillFile file;

  /** Guarded by this while rows are added. */
  private final List<List<SpillFile.Page>> pages = new ArrayList<>();

  /** A build side. More buckets serve more data, but pages shrink as buckets multiply. */
  Buckets(List<Type> types, int[] keys, OperatorContext context) {
    this(types, keys, countFor(context.memory().queryShare()), context);
  }

  /** A probe side, which must have the count of its build side. */
  Buckets(List<Type> types, int[] keys, int count, OperatorContext context) {
    for (int bucket = 0; bucket < count; bucket++) {
      pages.add(new ArrayList<>());
    }
    file = context.spill().newFile();
    partitioner =
        new Partitioner(types, keys, new Partitioner.Scheme(count, 0), context, this::write);
  }

  /** Called by the worker that it names. */
  void add(int worker, Batch rows) {
    partitioner.add(worker, rows);
  }

  /** Writes what is still in memory, once all rows are in. */
  Phase flush() {
    return partitioner.flush();
  }

  int count() {
    return pages.size();
  }

  List<SpillFile.Page> pages(int bucket) {
    return pages.get(bucket);
  }

  SpillFile file() {
    return file;
  }

  private static int countFor(long memory) {
    return memory >= 128 << 20 ? 256 : memory >= 8 << 20 ? 64 : 16;
  }

  private void write(int bucket, Batch rows) {
    SpillFile.Page page = file.write(rows);
    synchronized (this) {
      pages.get(bucket).add(page);
    }
  }
}
