using Diversify.Linq.Text;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Searching;

/// <summary>Opens a search on its text index if that can serve, and otherwise streams and says why.</summary>
internal static class Matchers
{
    private const string Streams = "This search streams its fields from the whole table";

    // From here on a search takes some tens of milliseconds.
    private const int LargeTable = 10_000;

    public static async ValueTask<TextMatcher> OpenAsync(SearchedRows rows, QueryRun run)
    {
        var (index, fields, advice) = IndexFor(rows);
        if (index is not null)
        {
            var context = rows.Source.Schema.Context!;
            var (view, problem) = await new IndexLoader(index, context, run).OpenAsync().ConfigureAwait(false);
            if (view is not null)
            {
                var indexed = new IndexedMatcher(rows, view with { Fields = fields }, run);
                await indexed.OpenAsync().ConfigureAwait(false);
                run.IndexUsed = TextIndex.Kind;
                return indexed;
            }

            advice = problem!.State != SearchIndexState.Missing
                ? $"{Streams}, because the text index of {index.Table} {problem.Reason}. {problem.Remedy}"
                : throw new InvalidOperationException(index.Describe(problem));

            // That lasts, and is no fault.
            if (problem != IndexProblem.RowLevelSecurity)
            {
                IndexWarnings.NotUsed(context, advice);
            }
        }

        var streamed = new StreamedMatcher(rows) { Advice = advice };
        await streamed.OpenAsync(run).ConfigureAwait(false);
        if (index is null && advice is not null && streamed.RowsStreamed >= LargeTable && rows.Source.Schema.Context is { } streamedBy)
        {
            IndexWarnings.Streamed(streamedBy, advice);
        }

        return streamed;
    }

    public static bool HasIndexFor(SearchedRows rows) => IndexFor(rows).Index is not null;

    /// <summary>The place of a searched field among those of an index; −1 if it is not there.</summary>
    public static int PlaceOf(TextField field, IEnumerable<(string Path, IEntityType Owner)> indexed, QuerySource source)
    {
        var path = FieldPath.Of(field.Selector.Expression.Body, field.Selector.Expression.Parameters[0], takesVariables: true)?.ToString();
        return indexed.ToList().FindIndex(each => each.Path == path && each.Owner.IsAssignableFrom(source.EntityType!));
    }

    /// <summary>The index, and the place in it of each searched field; or why there is none.</summary>
    private static (TextIndex? Index, int[] Fields, string? Advice) IndexFor(SearchedRows rows)
    {
        var (source, searched) = (rows.Source, rows.Query.Settings.Fields);
        if (source.Schema.Database.Indexes is null)
        {
            return (null, [], source.IsList ? null
                : $"{Streams}: {Written(searched)}. Only SQLite and PostgreSQL have text indexes; here, name them in HasMemoryIndex with a maxAge.");
        }

        if (source.EntityType is not { } entity || !source.Identity.IsUnique || !Population.KeepsRows(source.Query))
        {
            return (null, [],
                $"{Streams}. A text index serves only entities of a table: project and join after Search.");
        }

        var index = TextIndex.AllIn(entity.Model).Find(index => index.Root == entity.GetRootType());
        List<IndexedField> indexed = [.. index?.Fields ?? []];
        int[] fields = [.. searched.Select(field => PlaceOf(field, indexed.Select(each => (each.Path, each.Owner)), source))];
        if (!fields.Contains(-1))
        {
            return (index, fields, null);
        }

        var lacking = searched.Where((_, field) => fields[field] < 0).ToLookup(field => TextFields.PathOf(field, source) is null);
        return (null, [], lacking.Contains(true)
            ? $"{Streams}. A text index serves only fields that are columns of the entity or of related ones: "
                + $"store the computed text of {Written(lacking[true])} in one."
            : $"{Streams}. On {entity.ShortName()}, add HasTextIndex(x => new {{ {Written(lacking[false], asMembers: true)} }}).");
    }

    public static string Written(IEnumerable<TextField> fields, bool asMembers = false) => string.Join(", ", fields.Select(field =>
    {
        var lambda = field.Selector.Expression;
        var row = Expression.Parameter(lambda.Parameters[0].Type, "x");
        var steps = FieldPath.Of(lambda.Body, lambda.Parameters[0], takesVariables: true)?.Steps;
        var isNamed = !asMembers || steps is not [_, _, ..];

        // A captured variable shows by its name, so that no value reaches a log.
        var text = new Substitution(node => node is MemberExpression { Expression: ConstantExpression } captured
            ? Expression.Parameter(node.Type, captured.Member.Name)
            : null).Visit(lambda.Apply(row)).ToString();
        return isNamed ? text : $"{string.Concat(steps!.Select(step => step.Name))} = {text}";
    }));
}
