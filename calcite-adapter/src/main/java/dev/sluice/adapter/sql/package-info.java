/**
 * Binds a parsed query: resolves its names, checks its types, and builds Calcite's logical plan,
 * all in one pass. Start at {@link dev.sluice.adapter.sql.Binder}.
 *
 * <p>This takes the place of Calcite's validator and its converter to relational algebra, whose
 * rules are not PostgreSQL's in ways that their settings do not reach. The script {@code
 * binding/names.sql} of the SQL tests pins down each of these:
 *
 * <ul>
 *   <li>In a chain of joins, USING means the merged column, not that of the first table.
 *   <li>A sub-query may have several columns of one name, and a result keeps such names.
 *   <li>A sub-query that refers to a grouped query sees its keys, wherever it stands.
 *   <li>Within an expression, a column comes before an alias of the same name.
 *   <li>Calls and casts stay as they are written, so that errors and NaN keep their meaning.
 * </ul>
 *
 * <p>Internal: not part of the public API.
 */
@NullMarked
package dev.sluice.adapter.sql;

import org.jspecify.annotations.NullMarked;
