package dev.sluice.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.sluice.formats.catalog.FileAccess;
import dev.sluice.formats.catalog.FolderCatalog;
import dev.sluice.formats.file.FileFormat;
import dev.sluice.formats.file.FileTable;
import dev.sluice.runtime.vector.Field;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files are given between bars, and a space ends each line. */
class CsvFolderTest extends CsvFixture {
  private int folders;

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          bolt,4 nut,5|pin, rod,7            # column1 column2 # [bolt, 4] [nut, 5] [pin, null] [rod, 7]
          bolt,4 nut,5|pin,                  # column1 column2 # [bolt, 4] [nut, 5] [pin, null]
          bolt,4|pin,NA                      # column1 column2 # [bolt, 4] [pin, NA]
          a,1|a,1 b,2                        # column1 column2 # [a, 1] [a, 1] [b, 2]
          X,1 Y,2|Z,3 7,4                    # column1 column2 # [7, 4] [X, 1] [Y, 2] [Z, 3]
          a,b x,1|a,2 y,3                    # a b             # [a, 2] [x, 1] [y, 3]
          a,b x,1|y,                         # a b             # [x, 1] [y, null]
          a,b, x,1|y,2,                      # a b             # [x, 1] [y, 2]
          a,b,c x,1960,1974|y,2021,2018      # a b c           # [x, 1960, 1974] [y, 2021, 2018]
          a,b 1,5|7,open 8,4                 # a b             # [1, 5] [7, open] [8, 4]
          a,b 1,5|x,NA 3,4                   # a b             # [1, 5] [3, 4] [x, NA]
          a,b x,1|A1,open A2,4               # a b             # [A1, open] [A2, 4] [x, 1]
          name,b x,A1|y,B2 z,3               # name b          # [x, A1] [y, B2] [z, 3]
          a,b|x,1                            # a b             # [x, 1]
          a,b x,1|a,b| |a,b y,               # a b             # [x, 1] [y, null]
          a,b x,1|p;q,2                      # a b             # [p;q, 2] [x, 1]
          n 1,5|2,5 3,5                      # n               # [1.5] [2.5] [3.5]
          name,city ann,Oslo|bob,Rome cy,Bern # name city      # [ann, Oslo] [bob, Rome] [cy, Bern]
          p,q a,b|p,q c,d|e,f g,h            # p q             # [a, b] [c, d] [e, f] [g, h]
          A1,x A2,y|A3,y A4,z                # column1 column2 # [A1, x] [A2, y] [A3, y] [A4, z]
          name,b,c x,y,z|p,, q,r,s t,u,v     # name b c        # [p, null, null] [q, r, s] [t, u, v] [x, y, z]
          v 1.200|v 1.300,50                 # v               # [1200.00] [1300.50]
          v 1,200|v 2,5                      # v               # [1.200] [2.500]
          k,v a,1.200|k,v b,"1.300,50"       # k v             # [a, 1200.00] [b, 1300.50]
          k;v a;1.200|b;0,5                  # k v             # [a, 1200.0] [b, 0.5]
          k;v a;1.200|k;v b;0.5              # k v             # [a, 1.200] [b, 0.500]
          k,v a,1.200|k,v b,1.200.300 c,"1,5" # k v            # [a, 1200.0] [b, 1200300.0] [c, 1.5]
          u,v 1,1.200|u,v "0,5",3            # u v             # [0.5, 3] [1.0, 1200]
          u,v 0.5,1.200|u;v 0,5;2,5          # u v             # [0.5, 1.200] [0.5, 2.500]
          k,v a,"123,456,789"|k,v b,"1,234"  # k v             # [a, 123456789] [b, 1234]
          d 01/02/2024|d 13/02/2024          # d               # [2024-02-01] [2024-02-13]
          d 01/02/2024|02/13/2024            # d               # [2024-01-02] [2024-02-13]
          d 13/01/2024|d 01/14/2024          # d               # [2024-01-13] [2024-01-14]
          d 13/01/2024|d 01/14/2024|d 1/2/2024 # d             # [01/14/2024] [1/2/2024] [13/01/2024]
          """)
  void theFilesAreOneTableInEitherOrder(String files, String names, String rows)
      throws IOException {
    List<String> texts = new ArrayList<>(List.of(files.split("\\|")));
    for (int turn = 0; turn < 2; turn++, Collections.reverse(texts)) {
      FileTable table = open(write(texts), Map.of());
      assertThat(table.fields()).extracting(Field::name).containsExactly(names.split(" "));
      assertThat(reading.allRows(table).stream().map(String::valueOf).sorted())
          .containsExactly(rows.split("(?<=]) "));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          p,q a,b|q,p d,c   # p VARCHAR, q VARCHAR: [[a, b], [c, d]]
          p,q a,b|p,r c,d   # p VARCHAR, q VARCHAR, r VARCHAR: [[a, b, null], [c, null, d]]
          p,q 1,2|r,s 3,4   # p BIGINT, q BIGINT, r BIGINT, s BIGINT: [[1, 2, null, null], [null, null, 3, 4]]
          p a|p,q c,d       # p VARCHAR, q VARCHAR: [[a, null], [c, d]]
          p,q 1,a|r,s b,c   # p BIGINT, q VARCHAR, r VARCHAR, s VARCHAR: [[1, a, null, null], [null, null, b, c]]
          """)
  void headersMayDiffer(String files, String table) throws IOException {
    assertThat(show(open(write(List.of(files.split("\\|"))), Map.of()))).isEqualTo(table);
  }

  @Test
  void whatCannotBeToldIsRefusedUntilItIsStated() throws IOException {
    Path text = write(List.of("p,q a,b", "c,d e,f"));
    assertThatThrownBy(() -> open(text, Map.of())).hasMessageContainingAll("0.csv", "header =>");
    assertThat(open(text, Map.of("header", "false")).rowCount()).isEqualTo(4);
    assertThat(open(text, Map.of("header", "true")).rowCount()).isEqualTo(2);
    assertThat(show(open(text, Map.of("names", "p, q")))).endsWith("[[a, b], [c, d], [e, f]]");

    assertThatThrownBy(() -> open(write(List.of("p,q 1,2", "q,p 2,1", "3,4")), Map.of()))
        .hasMessageContainingAll("2.csv", "no header", "differ", "names =>");
    assertThatThrownBy(() -> open(write(List.of("p,q 1,2", "3,4,5")), Map.of()))
        .hasMessageContainingAll("1.csv", "no header", "3 columns");
  }

  @Test
  void optionsApplyToTheWholeTable() throws IOException {
    Path parts = write(List.of("d,n 01/02/2024,1", "13/02/2024,2"));
    assertThat(show(open(parts, Map.of("header", "true", "types", "d DATE"))))
        .isEqualTo("d DATE, n BIGINT: [[2024-02-01, 1], [2024-02-13, 2]]");
  }

  @Test
  void aFileThatComesOrGoesChangesHowTheOthersAreReadWithoutReadingThem() throws IOException {
    Path parts = write(Collections.nCopies(20, "k,v a,1.200"));
    FolderCatalog catalog = new FolderCatalog(parts, reading.pool, stale -> {});
    AtomicInteger passes = new AtomicInteger();
    FileAccess counting =
        new FileAccess(false, FileAccess.LOCAL.workers().andThen(s -> passes.addAndGet(1)));
    assertThat(reading.column(catalog.open("*", counting), "v").get(0)).hasToString("1.200");

    String late = "k,v\n" + "b,1\n".repeat(5000) + "c,\"0,5\"\n";
    Path last = parts.resolve("last.csv.zst");
    Files.write(last, Zstd.compress(late.getBytes(StandardCharsets.UTF_8)));
    assertThat(reading.column(catalog.open("*", counting), "v").get(0)).hasToString("1200.0");

    Files.delete(last);
    assertThat(reading.column(catalog.open("*", counting), "v").get(0)).hasToString("1.200");
    assertThat(passes).hasValue(21);
  }

  @Test
  void describeSaysWhyAColumnOfTheFolderIsText() throws IOException {
    FileTable table = open(write(List.of("k,p,q a,1,2", "k,p,q b,$5,2024-01-02")), Map.of());
    assertThat(table.note(1)).startsWith("text, because of '$5'");
    assertThat(table.note(2))
        .isEqualTo("text, because it is BIGINT in some files but DATE in 1.csv");
  }

  @Test
  void hivesTextIsReadAndAnUnknownCompressionIsNotPassedOver() throws IOException {
    Files.writeString(folder.resolve("000000_0"), "1\1a,b\n2\1c\n\\N\1\n3\1\\N\n");
    assertThat(show(reading.open(folder)))
        .endsWith("BIGINT, column2 VARCHAR: [[1, a,b], [2, c], [null, ], [3, null]]");
    Files.writeString(folder.resolve("000001_0.bz2"), "BZh91AY&SY and so on");
    assertThatThrownBy(() -> reading.open(folder)).hasMessageContainingAll(".bz2", "gzip and zstd");
    for (String codec : List.of("deflate", "snappy", "lzo")) {
      Path part = Files.writeString(folder.resolve("000002_0." + codec), "x\1\2\3");
      assertThatThrownBy(() -> reading.open(part)).hasMessageContaining("gzip and zstd");
    }
  }

  private Path write(List<String> texts) throws IOException {
    Path parts = Files.createDirectory(folder.resolve("t" + folders++));
    for (int i = 0; i < texts.size(); i++) {
      Files.writeString(parts.resolve(i + ".csv"), texts.get(i).replace(' ', '\n') + "\n");
    }
    return parts;
  }

  private FileTable open(Path parts, Map<String, String> options) {
    return new FolderCatalog(null, reading.pool, stale -> {})
        .open(parts.toString(), FileFormat.CSV, options, FileAccess.LOCAL);
  }
}
