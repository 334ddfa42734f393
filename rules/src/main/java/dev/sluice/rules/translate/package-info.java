/**
 * The one way from Calcite's logical nodes into the algebra; start at {@link
 * dev.sluice.rules.translate.Translator}.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.rules.translate;

import org.jspecify.annotations.NullMarked;
