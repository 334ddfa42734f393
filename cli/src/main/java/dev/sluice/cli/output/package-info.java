/**
 * Results as text: tables for people, CSV and JSON for programs.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.cli.output;

import org.jspecify.annotations.NullMarked;
