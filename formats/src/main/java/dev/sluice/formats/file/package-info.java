/**
 * What all file formats share: versions of files, checked reading, and the contracts of readers and
 * writers.
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.formats.file;

import org.jspecify.annotations.NullMarked;
