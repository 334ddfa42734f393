package dev.sluice.runtime.operator;

/** The units of a source that one worker has been given and has not yet started. */
public interface Units {
  boolean hasNext();

  int next();
}
