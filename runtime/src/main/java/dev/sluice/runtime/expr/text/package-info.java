/**
 * Searching and cutting UTF-8 where it lies, without making Strings of it.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.expr.text;

import org.jspecify.annotations.NullMarked;
