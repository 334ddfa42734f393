/**
 * Where a query's time went: recording it, and showing it as text or as a page.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.profile;

import org.jspecify.annotations.NullMarked;
