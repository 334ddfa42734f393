package dev.sluice.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.formats.file.FileTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A space ends each line. */
class CsvHeaderTest extends CsvFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Gebiet,2010,2020 Nord,15,16 Ost,27,28",
        "Gebiet,2020,2015,2010 Nord,15,2001,3.5 Ost,27,28,1",
        "Gebiet,202401,202402 Nord,15,16 Ost,27,28",
        "Gebiet,2010,2020 Nord,NA,16 Ost,27,NA",
        "2010,2020 15,16 27,28",
        "country,2020 Chad,15 Peru,27",
        "country,2022,2023 Chad,2000,1990 Peru,2001,1991",
        "name,1,2,3 ann,5,4,4 bob,3,3,1",
        "\"Ort\",\"7\" \"Nord\",15 \"Ost\",27",
        "Ort,2024-01-01,2024-02-01 Nord,NA,1 Ost,2,NA",
        "Ort,Zahl,7 Nord,NA,1 Ost,2,3",
        ",Ort,Art 0,Nord,a 1,Ost,b",
        ",Ort 2024-01-01,Nord 2024-01-02,Ost",
        ",0,1 0,5,6 1,7,8",
        "0,1 ann,5 bob,6",
        "first_name,city, ann,Oslo,5 bob,Rome,6",
        "product,NA bolt,5 nut,6",
        "Stoff,Na Salz,5 Brot,6",
        "team1,team2 team3,team4 team5,team6",
        "name,10% ann,5% bob,7%",
        "Ort,Art, Nord,a,alt Ost,b,neu",
        "Ort,,Art Nord,b,alt Ost,c,neu"
      })
  void theFirstRowIsAHeader(String text) {
    assertThat(open(text.replace(' ', '\n')).rowCount()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A17,north, A18,south,5.5 A19,east,6.5",
        "ann,Oslo,NA bob,Rome,5 cy,Bern,6",
        "ann,NULL,\\N bob,2024-01-02,5 cy,2024-01-03,6",
        "NA,1 2,3 4,5",
        ",ann 5.5,bob 6.5,cy",
        ",A1 5,A2 6,A3",
        "1,a NA,b 3,c",
        "a,NA b,NA c,3",
        "a,3 b,NA c,NA",
        "ann,,x bob,b,y cy,c,x",
        "ann,NULL bob,b cy,c",
        "ann,Oslo, bob,Oslo,b cy,Rome,c",
        "A001,p A002,q A003,r",
        "10.0.0.1,GET 10.0.0.2,PUT 10.0.7.20,PUT",
        "ann@example.org,Ann bob@example.com,Bob cy@example.net,Cy",
        "https://example.org/a,p http://example.com,q https://example.net/c,r",
        "550e8400-e29b-41d4-a716-446655440000,p 6ba7b810-9dad-11d1-80b4-00c04fd430c8,q ,r",
        "a,$5 b,$6.50 c,-$7",
        "a,5% b,NA c,7.5%",
        "a,,, b,c,d, e,f,g,5",
        "1,2,3 4,5,6 7,8,9",
        "0,1,2 3,4,5 6,7,8",
        "0,1 0.5,0.9 1.5,0.1",
        "a,1,2,3 b,4,5,6 c,7,8,9",
        "bolt,2000 nut,5 pin,6",
        "name,5 city,7 date,9",
        "Smith,1990,2020 Jones,1985,2015 Brown,1970,2001",
        "Smith,2020,2021 Jones,1985,2015 Brown,1970,2001",
        "\"1\",\"a\" \"2\",\"b\" \"3\",\"c\""
      })
  void theFirstRowIsData(String text) {
    assertThat(open(text.replace(' ', '\n')).rowCount()).isEqualTo(3);
  }

  @Test
  void textFarDownMakesNoHeaderOfANumber() {
    assertThat(open("1,a\n".repeat(50_000) + "x7,b\n").rowCount()).isEqualTo(50_001);
  }

  @ParameterizedTest
  @ValueSource(strings = {"id,v,", "id,v,,,", "\"id\",\"v\",\"\"", "Title id,v,", "id,v,\t"})
  void theHeaderAloneMayEndWithADelimiter(String header) {
    for (String delimiter : new String[] {",", ";"}) {
      FileTable table = open((header + " 1,a 2,b").replace(' ', '\n').replace(",", delimiter));
      assertThat(show(table)).isEqualTo("id BIGINT, v VARCHAR: [[1, a], [2, b]]");
    }
  }

  @Test
  void soMayThatOfOneColumn() {
    assertThat(read("id,\n1\n2\n")).isEqualTo("id BIGINT: [[1], [2]]");
  }
}
