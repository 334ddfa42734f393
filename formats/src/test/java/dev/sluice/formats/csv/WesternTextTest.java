package dev.sluice.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WesternTextTest extends CsvFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Tromsø, Søren, Ærøskøbing, Færøerne, Bøe, Juleøen, Århus, Øystein, København, Næstved",
        "crème, où, naïve, Noël, cœur, août, Nîmes, Liège, forêt, Saint-Étienne, L'Haÿ",
        "città, più, così, Niccolò, caffè, può, Forlì, è",
        "España, ¿Qué?, ¡Olé!, Muñoz, Nº 5, 1ª, Mª José, IBÁÑEZ, Peñíscola",
        "São Paulo, João, Camões, ações, você, Goiânia, irmãs, maçã, Três",
        "Þórður, Sigurður, Reykjavík, Mývatnsöræfi, Hafnarfjörður",
        "Müller, Straße, Malmö, Jyväskylä, België, Škoda, Žižek",
        "£5, £5m, £m, 5 m³, m³/h, 10 m², 20 °C, ±2, 5 µm, ¼ cup, 1¾in, ¥500, ©2024, Java®, 5 €, it’s"
      })
  void eachWesternWordIsReadByItself(String words) {
    for (String word : words.split(", ")) {
      assertRead(List.of(word));
    }
    assertRead(List.of(words.split(", ")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          windows-1250 | Přerov, Děčín, Plzeň, Dvořák, Jiří, Třebíč, Česká, Havlíčkův, Němec, Ivančice
          windows-1250 | Łódź, Kraków Płaszów, Gdańsk, Wrocław, Poznań, Częstochowa, Dąbrowa, Michał
          windows-1250 | Győr, Petőfi, Szűcs, Iaşi, Bucureşti, Constanţa, Bacău, Petrović, Đakovo
          windows-1254 | İstanbul, Şanlıurfa, Muğla, Eskişehir, Aydın, Yılmaz, Erdoğan
          windows-1257 | Rīga, Šiauliai, Panevėžys
          ISO-8859-2   | Košice, Łódź, Dąbrowa, Užhorod, Škoda
          """)
  void eachWordOfAnotherCodePageAsksForTheEncoding(String charset, String words) {
    for (String word : words.split(", ")) {
      assertRefused(List.of(word), charset);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "da", "nb", "sv", "fi", "is", "fo", "de", "nl", "fr", "it", "es", "ca", "pt", "ga", "et"
      })
  void theCountriesInAWesternLanguageAreRead(String language) {
    assertRead(countries(language, "windows-1252"));
  }

  @ParameterizedTest
  @CsvSource({
    "cs,1250", "sk,1250", "pl,1250", "hu,1250", "hr,1250", "sl,1250", "ro,1250", "tr,1254",
    "lt,1257", "lv,1257"
  })
  void thoseInOtherLanguagesAreNot(String language, int codePage) {
    assertRefused(countries(language, "windows-" + codePage), "windows-" + codePage);
  }

  @Test
  void oneWordAtTheEndCountsAmongLettersThatAllCodePagesShare() {
    assertRefused(
        Stream.concat(Stream.generate(() -> "Kolín").limit(60_000), Stream.of("Přerov")).toList(),
        "windows-1250");
  }

  private static List<String> countries(String language, String charset) {
    return Stream.of(Locale.getISOCountries())
        .map(code -> Locale.forLanguageTag("und-" + code))
        .map(country -> country.getDisplayCountry(Locale.forLanguageTag(language)))
        .map(name -> name.replace('ș', 'ş').replace('ț', 'ţ'))
        .filter(Charset.forName(charset).newEncoder()::canEncode)
        .toList();
  }

  private void assertRead(List<String> words) {
    assertThat(reading.column(open(file(words, "windows-1252")), "word")).isEqualTo(words);
  }

  private void assertRefused(List<String> words, String charset) {
    assertThatThrownBy(() -> open(file(words, charset)), words.get(0))
        .hasMessageContaining("encoding =>");
    assertThat(reading.column(open(file(words, charset), "encoding", charset), "word"))
        .isEqualTo(words);
  }

  private static byte[] file(List<String> words, String charset) {
    return ("n;word\n1;" + String.join("\n1;", words) + "\n").getBytes(Charset.forName(charset));
  }
}
