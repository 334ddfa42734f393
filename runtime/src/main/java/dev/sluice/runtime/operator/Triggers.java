package dev.sluice.runtime.operator;

/** The triggers of a source that one worker has been given and has not yet started. */
public interface Triggers {
  boolean hasNext();

  int next();
}
