package dev.sluice.runtime.sort;

import dev.sluice.runtime.bucket.OpenPage;
import dev.sluice.runtime.bucket.Run;
import dev.sluice.runtime.vector.Batch;
import dev.sluice.runtime.vector.BatchBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The cutting of one partition into smaller ones, in two rounds over its <em>chunks</em>: first
 * each is sampled, then each is dealt. The chunks of a round may run at once.
 */
final class PartitionSplit {
  private static final int SAMPLES_PER_BUCKET = 8;

  /**
   * Some of the partition's runs, and where their rows start when the partition's are counted
   * through.
   */
  private record Chunk(List<Run> runs, long firstRow) {}

  private final SortPartition partition;
  private final int buckets;
  private final SortSetup setup;
  private final List<Chunk> chunks = new ArrayList<>();

  /** The rows to sample, ascending: one by chance from each of as many equal stretches. */
  private final long[] samplePositions;

  // Written under this object's lock, and read without it in the next round.
  private final BatchBuffer sample;
  private @Nullable Splitters splitters;
  private final List<Run> dealt = new ArrayList<>();
  private final long[] rows;
  private final long[] bytes;

  PartitionSplit(
      SortPartition partition,
      int buckets,
      long chunkRows,
      SortSetup setup,
      SplittableRandom random) {
    this.partition = partition;
    this.buckets = buckets;
    this.setup = setup;
    rows = new long[buckets];
    bytes = new long[buckets];
    cutIntoChunks(chunkRows);
    int samples = (int) Math.min(partition.rows(), (long) buckets * SAMPLES_PER_BUCKET);
    samplePositions = new long[samples];
    Arrays.setAll(
        samplePositions,
        i -> random.nextLong(i * partition.rows() / samples, (i + 1) * partition.rows() / samples));
    sample = new BatchBuffer(setup.memory(), setup.types(), samples);
  }

  int chunkCount() {
    return chunks.size();
  }

  /** Adds the chunk's share to the sample. Whoever completes it picks the splitters. */
  void sample(int chunk) {
    long first = chunks.get(chunk).firstRow;
    for (Run run : chunks.get(chunk).runs) {
      long start = first;
      first += run.rows(partition.bucket());
      int[] picked =
          Arrays.stream(samplePositions, samplesBefore(start), samplesBefore(first))
              .mapToInt(position -> (int) (position - start))
              .toArray();
      if (picked.length > 0) {
        try (OpenPage opened = run.open(partition.bucket())) {
          addToSample(opened.rows(), picked);
        }
      }
    }
  }

  /** Sorting the chunk is faster than a search among the splitters for each of its rows. */
  void deal(int chunk) {
    try (BatchBuffer buffer = partition.load(chunks.get(chunk).runs, setup)) {
      Batch batch = buffer.view();
      int[] sorted = BatchSort.sort(batch, setup.order());
      int[] starts =
          Objects.requireNonNull(splitters).cut(batch, sorted, new SplittableRandom(chunk));
      long rowBytes = 8L * batch.width() + buffer.heapBytes() / batch.rows();
      add(setup.store().arrange(batch, sorted, starts), rowBytes);
    }
  }

  /** The partitions that take the place of the old one, in order, once all chunks are dealt. */
  List<SortPartition> finish() {
    Objects.requireNonNull(splitters).close();
    partition.release();
    SortPartition.SharedRuns source = new SortPartition.SharedRuns(dealt, new AtomicInteger());
    List<SortPartition> partitions = new ArrayList<>();
    for (int bucket = 0; bucket < buckets; bucket++) {
      if (rows[bucket] > 0) {
        partitions.add(new SortPartition(source, bucket, rows[bucket], bytes[bucket]));
      }
    }
    source.readers().set(partitions.size());
    return partitions;
  }

  private void cutIntoChunks(long chunkRows) {
    long position = 0;
    Chunk last = null;
    for (Run run : partition.runs()) {
      int count = run.rows(partition.bucket());
      if (count > 0) {
        if (last == null || position + count - last.firstRow > chunkRows) {
          last = new Chunk(new ArrayList<>(), position);
          chunks.add(last);
        }
        last.runs.add(run);
        position += count;
      }
    }
  }

  private int samplesBefore(long position) {
    int found = Arrays.binarySearch(samplePositions, position);
    return found >= 0 ? found : -found - 1;
  }

  private synchronized void addToSample(Batch batch, int[] picked) {
    for (int row : picked) {
      sample.append(batch.slice(row, 1));
    }
    if (sample.room() == 0) {
      splitters = new Splitters(setup, sample.view(), buckets);
      sample.close();
    }
  }

  private synchronized void add(Run run, long rowBytes) {
    dealt.add(run);
    for (int bucket = 0; bucket < buckets; bucket++) {
      rows[bucket] += run.rows(bucket);
      bytes[bucket] += run.rows(bucket) * rowBytes;
    }
  }
}
