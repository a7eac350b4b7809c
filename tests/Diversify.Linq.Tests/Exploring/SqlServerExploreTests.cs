using System.Data;
using System.Data.Common;
using Diversify.Linq.Counting;
using Diversify.Linq.Exploring;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Diversify.Linq.Tests.Exploring;

/// <summary>SQL Server is not run. Its statements are parsed and checked against its documented rules.</summary>
public class SqlServerExploreTests
{
    [Fact]
    public async Task Every_kind_of_statement_keeps_to_the_rules()
    {
        var few = Vocabularies.Labels.WithBits(2)
            .Term("has a", document => document.Labels.Any(label => label.Name == "a"))
            .Term("near", document => document.Pages.IsAbout(100, 10) || !(document.Pages < 5), alpha: 0.5)
            .Category(document => document.Color)
            .Category(document => document.Labels.Count, "Labels")
            .Tags(document => document.Words, "Word");
        var many = Enumerable.Range(0, 3).Aggregate(few, (soFar, pages) => soFar.Term($"{pages}", document => document.Pages > pages));
        foreach (var vocabulary in new[] { few, many })
        {
            var statements = await StatementsAsync(vocabulary, ["has a", "near", "Color=red", "Labels=2", "Word=x", "Word=y", "a", "b", "c", "d", "e", "f"]);
            Assert.InRange(statements.Count, 12, 13);
            Assert.All(statements, Check);
        }
    }

    [Fact]
    public async Task The_most_terms_that_a_query_may_hold_fit_in_its_parameters()
    {
        var statements = await StatementsAsync(Vocabularies.Labels, [.. Enumerable.Range(0, ExploreLimits.TermsAtOnce).Select(tag => $"t{tag}")], refine: false);

        Assert.Contains(statements, statement => statement.Parameters >= ExploreLimits.TermsAtOnce);
        Assert.All(statements, Check);
    }

    [Theory]
    [InlineData("SELECT SUM(CASE WHEN EXISTS (SELECT 1) THEN 1 END) FROM t")]
    [InlineData("SELECT COUNT(*) FROM t GROUP BY a + @p")]
    public void The_check_notices_a_broken_rule(string sql) => Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => Check((sql, 0)));

    private static async Task<List<(string Sql, int Parameters)>> StatementsAsync(Vocabulary<Document> vocabulary, string[] asked, bool refine = true)
    {
        var recorder = new Recorder();
        using var db = new DocumentContext(new DbContextOptionsBuilder<DocumentContext>()
            .AmongMany().UseSqlServer(server => server.UseCompatibilityLevel(160))
            .ConfigureWarnings(warnings => warnings.Log(CoreEventId.ManyServiceProvidersCreatedWarning))
            .UseDiversify().AddInterceptors(recorder).Options);

        // With no connection there are no statistics, so one statement serves all columns.
        var context = new FormalContext(db.Documents, vocabulary.Lexicon)
        {
            CounterOf = (writer, run) => new SqlCounter(writer, run, [writer.Source.Query]) { IsFoundOnce = true },
        };
        var here = await new Exploration<Document>(context, allowUnknownTerms: true).QueryAsync(asked);
        await here.EnlargeAsync();
        if (refine)
        {
            await here.RefineAsync();
            await here.Items.ToListAsync();
        }

        return recorder.Statements;
    }

    private static void Check((string Sql, int Parameters) statement)
    {
        var script = new TSql160Parser(initialQuotedIdentifiers: true).Parse(new StringReader(statement.Sql), out var errors);
        Assert.Empty(errors);
        Assert.InRange(statement.Parameters, 0, 2_098);
        Assert.All(Find<ExpressionGroupingSpecification>(script), key => Assert.IsType<ColumnReferenceExpression>(key.Expression));
        Assert.All(Find<FunctionCall>(script).Where(call => call.FunctionName.Value is "SUM" or "COUNT"), call => Assert.Empty(Find<ScalarSubquery>(call)));
        Assert.All(Find<CaseExpression>(script), outer => Assert.InRange(CaseDepth(outer), 1, 10));
    }

    private static int CaseDepth(CaseExpression outer) => 1 + Find<CaseExpression>(outer).Select(CaseDepth).DefaultIfEmpty().Max();

    private static List<TNode> Find<TNode>(TSqlFragment parent)
    {
        var finder = new Finder<TNode>();
        parent.AcceptChildren(finder);
        return finder.Found;
    }

    private sealed class Finder<TNode> : TSqlFragmentVisitor
    {
        public List<TNode> Found { get; } = [];

        public override void Visit(TSqlFragment fragment) => Found.AddRange(fragment is TNode node ? [node] : []);
    }

    /// <summary>Keeps each statement instead of sending it. No connection is opened.</summary>
    private sealed class Recorder : DbCommandInterceptor, IDbConnectionInterceptor
    {
        public List<(string Sql, int Parameters)> Statements { get; } = [];

        public ValueTask<InterceptionResult> ConnectionOpeningAsync(
            DbConnection connection, ConnectionEventData eventData, InterceptionResult result, CancellationToken cancellationToken = default) => new(InterceptionResult.Suppress());

        public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
            DbCommand command, CommandEventData eventData, InterceptionResult<DbDataReader> result, CancellationToken cancellationToken = default)
        {
            Statements.Add((command.CommandText, command.Parameters.Count));
            using var answer = new DataTable { Columns = { { "count", typeof(int) } } };
            if (command.CommandText.Contains("count the rows", StringComparison.Ordinal))
            {
                answer.Rows.Add(0);
            }

            return new(InterceptionResult<DbDataReader>.SuppressWithResult(answer.CreateDataReader()));
        }
    }
}
