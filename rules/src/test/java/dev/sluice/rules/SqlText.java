package dev.sluice.rules;

import dev.sluice.rules.catalog.Clusters;
import dev.sluice.rules.function.ConstantFolder;
import java.util.List;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.Lex;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.sql2rel.StandardConvertletTable;

/** Makes logical plans for tests with Calcite's own parser and validator. */
public final class SqlText {
  private SqlText() {}

  public static RelNode convert(String sql, CalciteSchema schema) {
    JavaTypeFactoryImpl types = new JavaTypeFactoryImpl();
    var catalog =
        new CalciteCatalogReader(schema, List.of(), types, CalciteConnectionConfig.DEFAULT);
    SqlValidator validator =
        SqlValidatorUtil.newValidator(
            SqlStdOperatorTable.instance(),
            catalog,
            types,
            SqlValidator.Config.DEFAULT.withIdentifierExpansion(true));
    var converter =
        new SqlToRelConverter(
            null,
            validator,
            catalog,
            Clusters.create(new RexBuilder(types), ConstantFolder.INSTANCE),
            StandardConvertletTable.INSTANCE,
            SqlToRelConverter.config()
                .addRelBuilderConfigTransform(
                    c -> c.withSimplify(false).withBloat(-1).withPushJoinCondition(false)));
    try {
      SqlNode query = SqlParser.create(sql, SqlParser.config().withLex(Lex.JAVA)).parseQuery();
      return converter.convertQuery(query, true, true).project();
    } catch (SqlParseException e) {
      throw new IllegalArgumentException(sql, e);
    }
  }
}
