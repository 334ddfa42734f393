package dev.sluice.formats.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.formats.TableReading;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.table.Table;
import dev.sluice.runtime.vector.Field;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider.MapDictionaryProvider;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ArrowVectorsTest {
  @RegisterExtension final TableReading reading = new TableReading();
  private final BufferAllocator allocator = new RootAllocator();

  @AfterEach
  void holdsNoArrowMemory() {
    allocator.close();
  }

  @Test
  void batchesBecomeVectorsAndTablesAgain() {
    FileTable file = reading.open(TableReading.fixture("lz4.arrow"));
    int[] columns =
        IntStream.range(0, file.fields().size()).filter(c -> file.unreadable(c) == null).toArray();
    List<Field> fields = Arrays.stream(columns).mapToObj(file.fields()::get).toList();
    List<List<Object>> rows = new ArrayList<>();
    try (VectorSchemaRoot root = VectorSchemaRoot.create(ArrowExport.schema(fields), allocator)) {
      reading.scan(
          file,
          columns,
          batch -> {
            ArrowExport.fill(batch, root);
            ValueVectorUtility.validate(root);
            rows.addAll(reading.allRows(new ArrowTable("t", List.of(root), null)));
          });
      // The second batch starts at row 203.
      assertThat(root.getVector("text").getObject(0)).hasToString("exactly");
      assertThat(root.getVector("d4").getObject(1)).isEqualTo(new BigDecimal("-99.99"));
      assertThat(root.getVector("d4").isNull(0)).isTrue();
    }
    assertThat(rows).isEqualTo(reading.rows(file, columns));
  }

  @Test
  void aLargeBatchHasSeveralPartsAndMayUseADictionary() {
    DictionaryEncoding encoding = new DictionaryEncoding(7, false, null);
    FieldType coded = new FieldType(true, new ArrowType.Int(32, true), encoding);
    try (VarCharVector entries = new VarCharVector("entries", allocator);
        IntVector codes = new IntVector("city", coded, allocator)) {
      entries.setSafe(0, "Oslo".getBytes(StandardCharsets.UTF_8));
      entries.setSafe(1, "Trondheim".getBytes(StandardCharsets.UTF_8));
      entries.setValueCount(2);
      IntStream.range(0, 140_000).forEach(row -> codes.setSafe(row, row / 139_999));
      codes.setValueCount(140_000);
      List<VectorSchemaRoot> roots = List.of(VectorSchemaRoot.of(codes));
      Table table =
          new ArrowTable("t", roots, new MapDictionaryProvider(new Dictionary(entries, encoding)));
      assertThat(table.partCount()).isEqualTo(2);
      assertThat(reading.column(table, "city")).hasSize(140_000).endsWith("Oslo", "Trondheim");
      assertThatThrownBy(() -> new ArrowTable("t", roots, null))
          .hasMessage("The Arrow dictionary 7 is missing");

      codes.clear();
      assertThatThrownBy(() -> reading.column(table, "city")).hasMessageContaining("closed");
    }
  }
}
