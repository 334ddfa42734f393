package dev.sluice.formats.csv;

import java.nio.charset.Charset;
import java.util.Arrays;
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

  /** An odd name or a slip does not make a Western file foreign. */
  private static final int TOLERANCE = 8;

  private static final String CHARACTERS = characters();

  /** One of some characters, between one of some neighbours and one of others. */
  private record Place(String characters, int before, int after) {
    Place(String before, String characters, String after) {
      this(characters, mask(before), mask(after));
    }
  }

  /** What a byte can show. A place is commented with the letter that its byte then stands for. */
  private enum Sign {
    /** Only Western words have this. */
    NATIVE(
        new Place(ANY, "å", ANY),
        new Place("fgjlnrs", "ø", ANY),
        new Place(ANY, "ø", "dgjlrsvy"),
        new Place("fgr", "ð", ANY)),
    CENTRAL_EUROPEAN(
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
        new Place("ghknyz", "û", ANY)), // ű
    /** Or Estonian. */
    HUNGARIAN(new Place(LETTER, "õ", LETTER.replace("e", "") + " ")), // ő
    /** Or Icelandic. */
    TURKISH(new Place(ANY, "ðýþ", ANY)), // ğ, ı, ş
    LATVIAN(
        new Place(LETTER, "â", "jkz "), // ā
        new Place(ANY, "î", "bdgjkvz^")); // ī

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Place> places;

    Sign(Place... places) {
      this.places = List.of(places);
    }
  }

  private record Rule(Place place, Sign sign) {}

  /** For each byte, the places of its character. The first that fits counts. */
  private static final Rule[][] RULES =
      CHARACTERS.chars().mapToObj(WesternText::rules).toArray(Rule[][]::new);

  private final long[] signs = new long[Sign.values().length];

  /** How often each byte beyond ASCII was no sign. */
  private final long[] others = new long[128];

  /** Takes in a byte beyond ASCII: the lowest of {@code bytes}, whose others follow it. */
  void add(byte before, int bytes) {
    for (Rule rule : RULES[bytes & 0xFF]) {
      if ((rule.place.before & neighbour(before)) != 0
          && (rule.place.after & neighbour((byte) (bytes >> 8))) != 0
          && (rule.sign == Sign.NATIVE || !isIsland(bytes))) {
        signs[rule.sign.ordinal()]++;
        return;
      }
    }
    others[bytes & 0x7F]++;
  }

  void merge(WesternText other) {
    Arrays.setAll(signs, i -> signs[i] + other.signs[i]);
    Arrays.setAll(others, i -> others[i] + other.others[i]);
  }

  boolean isPlausible() {
    long foreign =
        signs[Sign.CENTRAL_EUROPEAN.ordinal()]
            + unlessAmong(Sign.HUNGARIAN, "ä")
            + unlessAmong(Sign.TURKISH, "áéíóúæäß")
            + unlessAmong(Sign.LATVIAN, "áéíóúôëöü");
    // Letters that all the code pages share say nothing.
    long western = count("àãåæèêìïñòõøùûœ£¿¡") + TOLERANCE * signs[Sign.NATIVE.ordinal()];
    return TOLERANCE * foreign <= western;
  }

  /** The signs of a language count for nothing among letters that it does not have. */
  private long unlessAmong(Sign sign, String lacking) {
    long count = signs[sign.ordinal()];
    return count > TOLERANCE * count(lacking) ? count : 0;
  }

  private long count(String characters) {
    return IntStream.range(0, others.length)
        .filter(i -> characters.indexOf(CHARACTERS.charAt(128 + i)) >= 0)
        .mapToLong(i -> others[i])
        .sum();
  }

  private static Rule[] rules(int character) {
    return Arrays.stream(Sign.values())
        .flatMap(sign -> sign.places.stream().map(place -> new Rule(place, sign)))
        .filter(rule -> rule.place.characters.indexOf(character) >= 0)
        .toArray(Rule[]::new);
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
