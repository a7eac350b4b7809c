namespace Diversify.Linq.Searching;

/// <summary>Opens a search on its text index if that can serve, and otherwise streams and says why.</summary>
internal static class Matchers
{
    private const string Streams = "This search streams its fields from the whole table";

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
                : throw new InvalidOperationException(problem.Describe(index));

            // That lasts, and is no fault.
            if (problem != IndexProblem.RowLevelSecurity)
            {
                IndexWarnings.NotUsed(context, advice);
            }
        }

        var streamed = new StreamedMatcher(rows) { Advice = advice };
        await streamed.OpenAsync(run).ConfigureAwait(false);
        return streamed;
    }

    /// <summary>The index, and the place in it of each searched field; or why there is none.</summary>
    private static (TextIndex? Index, int[] Fields, string? Advice) IndexFor(SearchedRows rows)
    {
        var source = rows.Source;
        if (source.Schema.Database.Indexes is null)
        {
            return (null, [], source.IsList ? null : $"{Streams}. Only SQLite and PostgreSQL have text indexes.");
        }

        if (source.EntityType is not { } entity || !source.Identity.IsUnique || !Population.KeepsRows(source.Query))
        {
            return (null, [],
                $"{Streams}. A text index serves only entities of a table: project and join after Search.");
        }

        var index = TextIndex.AllIn(entity.Model).Find(index => index.Root == entity.GetRootType());
        List<string?> paths =
            [.. rows.Query.Settings.Fields.Select(field => IndexedField.PathOf(field.Selector.Expression.Body))];
        List<IndexedField> indexed = [.. index?.Fields ?? []];
        int[] fields = [.. paths.Select(
            path => indexed.FindIndex(field => field.Path == path && field.Owner.IsAssignableFrom(entity)))];
        if (!fields.Contains(-1))
        {
            return (index, fields, null);
        }

        var members = string.Join(", ", paths.Select(path => $"x.{path}"));
        var isIndexable = paths.TrueForAll(path => path is not null && IndexedField.Find(entity, path) is not null);
        return (null, [], isIndexable
            ? $"{Streams}. On {entity.ShortName()}, add HasTextIndex(x => new {{ {members} }})."
            : $"{Streams}. A text index serves only fields that are columns of the entity: "
                + "store the computed text in one.");
    }
}
