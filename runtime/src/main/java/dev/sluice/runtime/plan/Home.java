package dev.sluice.runtime.plan;

/**
 * The workers that start on a segment's operators, from {@code first} to {@code last} inclusive.
 * Others join them when they have nothing to do at home.
 */
public record Home(int first, int last) {
  public boolean contains(int worker) {
    return worker >= first && worker <= last;
  }
}
