package dev.sluice.formats.catalog;

import dev.sluice.formats.file.FileFormat;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What was asked for. Equal requests get the same table while the files stay as they are.
 *
 * @param root the file itself, or the folder below which the files were found
 * @param format null to tell it from each file
 * @param listed the files that a list names one by one, which are parts whatever they look like
 */
record TableRequest(
    String name, Path root, @Nullable FileFormat format, ReadOptions options, Set<Path> listed) {}
