package dev.sluice.runtime.vector;

/** A named column. */
public record Field(String name, Type type) {}
