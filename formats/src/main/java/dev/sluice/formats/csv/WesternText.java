package dev.sluice.formats.csv;

import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Weighs whether bytes are windows-1252 rather than another Latin code page, such as windows-1250,
 * 1254 or 1257. Those put other letters at the same bytes, so their words come out with letters
 * where no Western language has them: Přerov as Pøerov, Łódź as £ódŸ, and Iaşi as Iaºi.
 */
final class WesternText {
  static final Charset CHARSET = Charset.forName("windows-1252");

  /** Letters in either case, '^' for an accented one, '0' for a digit, and ' ' for all else. */
  private static final String NEIGHBOURS = "abcdefghijklmnopqrstuvwxyz^0 ";

  private static final String VOWEL = "aeiouy";
  private static final String CONSONANT = "bcdfghjklmnpqrstvwxz";
  private static final String LETTER = VOWEL + CONSONANT + "^";
  private static final String ANY = NEIGHBOURS;
  private static final int NOT_VOWEL = ~mask(VOWEL + "^");

  /** One of some characters, between one of some neighbours and one of others. */
  private record Place(String characters, int before, int after) {
    Place(String before, String characters, String after) {
      this(characters, mask(before), mask(after));
    }

    /** For each byte, the places of its character. */
    static Place[][] byByte(List<Place> places) {
      return CHARACTERS
          .chars()
          .mapToObj(c -> places.stream().filter(place -> place.characters.indexOf(c) >= 0))
          .map(own -> own.toArray(Place[]::new))
          .toArray(Place[][]::new);
    }

    static boolean anyHas(Place[] places, int left, int right) {
      for (Place place : places) {
        if ((place.before & left) != 0 && (place.after & right) != 0) {
          return true;
        }
      }
      return false;
    }
  }

  /** Where no Western word has a character, by the letter that its byte then stands for. */
  private static final List<Place> FOREIGN =
      List.of(
          new Place("aeiou^", "ø", "aeiou "), // ř
          new Place(ANY, "ø", "^"),
          new Place("ptz", "ø", "aeiou"),
          new Place("bdkv", "ø", "aiou"),
          new Place(ANY, "è", "aeioujk^"), // č
          new Place("ae", "è", CONSONANT),
          new Place("bdfmnptv", "ì", CONSONANT + "^"), // ě
          new Place(CONSONANT + "^", "ù", CONSONANT + "^"), // ů
          new Place("aeo^", "ò", "aouk^ "), // ň
          new Place(CONSONANT + "^", "ï", ANY), // ď
          new Place(VOWEL + "^", "³¹¾", ANY), // ł, ą, ľ
          new Place(LETTER + " ", "³¹¾¼£¥¯¶", "aeiouy^"), // and Ľ, Ł, Ą, Ż, ś
          new Place(LETTER, "¹¾¼¿±¶Ÿ", LETTER), // and ż, ź
          new Place(" ", "¼¾©¦", CONSONANT.replace("x", "")), // Š, Ś
          new Place(VOWEL, "ñ", CONSONANT + " "), // ń
          new Place("aeiou^", "æ", ANY), // ć
          new Place(ANY, "œ", "ckmpw^"), // ś
          new Place(ANY, "ê", "dgkz^"), // ę
          new Place("z", "ê", ANY),
          new Place(VOWEL + "^", "º", ANY), // ş
          new Place(" ", "ºª", "aeiout^"),
          new Place(ANY, "ã", "bcdfgjlmnprtuv^"), // ă
          new Place(LETTER, "õ", LETTER.replace("e", "") + " "), // ő
          new Place("ghknyz", "û", ANY), // ű
          new Place(LETTER, "â", "jkz "), // ā
          new Place(ANY, "î", "bdgjkvz^")); // ī

  /** Where only Western words have a character. */
  private static final List<Place> NATIVE =
      List.of(
          new Place(ANY, "å", ANY),
          new Place("fgjlnrs", "ø", ANY),
          new Place(ANY, "ø", "dgjlrsvy"));

  /** What the code pages disagree about, so that a fitting place speaks for windows-1252. */
  private static final String DISPUTED = "àãåæèêìïñòõøùûœ£¿¡";

  /** Icelandic has these, and Turkish ğ, ı and ş read as them. */
  private static final String ICELANDIC_OR_TURKISH = "ðýþ";

  /** Turkish lacks these, which Icelandic or the Western words around it have. */
  private static final String ICELANDIC = "áéíóúæäß";

  /** An odd name or a slip does not make a Western file foreign. */
  private static final int TOLERANCE = 8;

  private static final String CHARACTERS = characters();
  private static final Place[][] FOREIGN_PLACES = Place.byByte(FOREIGN);
  private static final Place[][] NATIVE_PLACES = Place.byByte(NATIVE);

  private long foreign;
  private long western;
  private long icelandicOrTurkish;
  private long icelandic;

  /** Takes in a byte beyond ASCII: the lowest of {@code bytes}, whose others follow it. */
  void add(byte before, int bytes) {
    byte here = (byte) bytes;
    byte after = (byte) (bytes >> 8);
    int left = neighbour(before);
    int right = neighbour(after);
    if (Place.anyHas(NATIVE_PLACES[here & 0xFF], left, right)) {
      western += TOLERANCE;
      return;
    }
    if (Place.anyHas(FOREIGN_PLACES[here & 0xFF], left, right) && !isIsland(bytes)) {
      foreign++;
      return;
    }
    char character = CHARACTERS.charAt(here & 0xFF);
    western += DISPUTED.indexOf(character) >= 0 ? 1 : 0;
    icelandicOrTurkish += ICELANDIC_OR_TURKISH.indexOf(character) >= 0 ? 1 : 0;
    // Turkish has ğ only after a vowel.
    boolean eth = character == 'ð' && "rgf".indexOf(before | 0x20) >= 0;
    icelandic += eth || ICELANDIC.indexOf(character) >= 0 ? 1 : 0;
  }

  void merge(WesternText other) {
    foreign += other.foreign;
    western += other.western;
    icelandicOrTurkish += other.icelandicOrTurkish;
    icelandic += other.icelandic;
  }

  boolean isPlausible() {
    long turkish = icelandicOrTurkish > TOLERANCE * icelandic ? icelandicOrTurkish : 0;
    return TOLERANCE * (foreign + turkish) <= western;
  }

  /** Danish names end in øen, øer and øerne after any letter. */
  private static boolean isIsland(int bytes) {
    int head = (bytes | 0x202020) & 0xFFFFFF;
    return (head == ('ø' | 'e' << 8 | 'n' << 16) || head == ('ø' | 'e' << 8 | 'r' << 16))
        && (neighbour((byte) (bytes >> 24)) & NOT_VOWEL) != 0;
  }

  private static int neighbour(byte b) {
    if (Ascii.isLetter(b)) {
      return 1 << ((b | 0x20) - 'a');
    }
    char character = CHARACTERS.charAt(b & 0xFF);
    boolean accented = character >= 'à' && Character.isLetter(character);
    return 1 << NEIGHBOURS.indexOf(accented ? '^' : Ascii.isDigit(b) ? '0' : ' ');
  }

  private static int mask(String neighbours) {
    return neighbours.chars().map(c -> 1 << NEIGHBOURS.indexOf(c)).reduce(0, (a, b) -> a | b);
  }

  /** The character of each byte, in lower case. Ÿ stays, because it is not the byte of ÿ. */
  private static String characters() {
    StringBuilder all = new StringBuilder();
    IntStream.range(0, 256)
        .map(b -> new String(new byte[] {(byte) b}, CHARSET).charAt(0))
        .forEach(c -> all.append((char) (c == 'Ÿ' ? c : Character.toLowerCase(c))));
    return all.toString();
  }
}
