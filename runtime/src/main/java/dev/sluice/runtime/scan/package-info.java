/**
 * Reads tables through the cache, skipping and filtering rows before it decodes them.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.scan;

import org.jspecify.annotations.NullMarked;
