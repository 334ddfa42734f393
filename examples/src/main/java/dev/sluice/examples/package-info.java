/** One short program for each way to embed Sluice. Run them from the {@code examples} folder. */
@NullMarked
package dev.sluice.examples;

import org.jspecify.annotations.NullMarked;
