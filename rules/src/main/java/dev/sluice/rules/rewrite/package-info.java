/**
 * The passes that need no statistics. They come before joins are ordered.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.rewrite;

import org.jspecify.annotations.NullMarked;
