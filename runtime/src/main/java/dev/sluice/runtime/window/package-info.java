/**
 * Window functions, and aggregates that need their values in order. The input is sorted, and then
 * each page of it is evaluated alone, however large its partition.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.runtime.window;

import org.jspecify.annotations.NullMarked;
