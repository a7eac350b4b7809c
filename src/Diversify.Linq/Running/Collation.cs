using System.Text;
using Diversify.Linq.Similarities;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Running;

/// <summary>
/// Asks the database which texts it holds equal, such as "Paris" and "PARIS", and how it orders them. The model may not
/// know.
/// </summary>
internal sealed class Collation
{
    private const int TextsAtOnce = 248;

    private readonly Dictionary<string, string> _representatives = [];
    private readonly Expression _text;
    private readonly Func<Row, object?> _read;
    private readonly QuerySource _source;

    private Collation(Expression text, Func<Row, object?> read, QuerySource source) =>
        (_text, _read, _source) = (text, read, source);

    /// <summary>Null unless the value is text that a database could compute.</summary>
    public static Collation? For(Expression value, Func<Row, object?> read, RowLayout layout) =>
        value.Type == typeof(string) && !layout.Source.Schema.Database.RunsInProcess
            && !value.HasOtherVariable(layout.Source.Item)
            ? new Collation(layout.Source.Schema.ByMeaning(value, mayRefuse: false), read, layout.Source)
            : null;

    /// <summary>
    /// Maps each text that equals another to the greatest of them. Only those that look alike are put to the database,
    /// so usually nothing is sent. They go as parameters of the column's collation, since no row need have them.
    /// </summary>
    /// <param name="texts">The texts.</param>
    /// <param name="columns">Queries for the stored texts.</param>
    /// <param name="run">The run.</param>
    public static async Task<Dictionary<string, string>> FindEqualsAsync(
        IEnumerable<string> texts, IEnumerable<Expression> columns, QueryRun run)
    {
        List<List<string>> batches = [];
        foreach (var alike in texts.Distinct().GroupBy(Folded).Where(alike => alike.Count() > 1))
        {
            batches.AddRange(batches is [.., var last] && last.Count + alike.Count() <= TextsAtOnce ? [] : [[]]);
            batches[^1].AddRange(alike);
        }

        var representatives = new Dictionary<string, string>();
        foreach (var (batch, column) in batches.SelectMany(_ => columns, (batch, column) => (batch, column)))
        {
            var stored = column.Row();
            var tests = batch.Padded().ConvertAll(Expression (text) => Expression.Equal(stored, Trees.Parameter(text)));
            var masks = column.Distinct().Where(stored, Trees.AnyOf(tests)).Cells(stored, ConditionSet.Words(tests));
            foreach (var mask in await run.ListAsync<object?[]>(masks, "compare spellings").ConfigureAwait(false))
            {
                var isEqual = ConditionSet.Read(mask);
                List<string> equal = [.. batch.Where((_, i) => isEqual.Has(i)).Order(StringComparer.Ordinal)];
                equal[..^1].ForEach(text => representatives[text] = equal[^1]);
            }
        }

        return representatives;
    }

    public string? Representative(Row row) =>
        _read(row) is string text ? _representatives.GetValueOrDefault(text, text) : null;

    public async ValueTask LearnEqualsAsync(List<Row> rows, QueryRun run)
    {
        var spellings = Spellings(rows);
        if (!MayHoldEquals([.. spellings.Select(row => (string)_read(row)!)]))
        {
            return;
        }

        foreach (var texts in TextsOf(spellings, Collated(_text)))
        {
            // A text that DISTINCT keeps stands for all that equal it.
            var (kept, other) =
                (Expression.Parameter(typeof(string), "kept"), Expression.Parameter(typeof(string), "other"));
            var pairs = Expression.Call(
                QueryableMethods.Join.MakeGenericMethod(
                    typeof(string), typeof(string), typeof(string), typeof(object[])),
                texts.Distinct(),
                texts,
                QueryCalls.Quote(kept, kept),
                QueryCalls.Quote(other, other),
                QueryCalls.Quote(Expression.NewArrayInit(typeof(object), kept, other), kept, other));
            foreach (var pair in await run.TryListAsync<object[]>(pairs, "compare the keys").ConfigureAwait(false) ?? [])
            {
                _representatives[(string)pair[1]] = (string)pair[0];
            }
        }
    }

    /// <summary>Each row's place in the database's order of the texts; null if only .NET can compute them.</summary>
    public async ValueTask<Func<Row, object?>?> LearnOrderAsync(List<Row> rows, QueryRun run)
    {
        await LearnEqualsAsync(rows, run).ConfigureAwait(false);
        var places = new Dictionary<string, int>();
        foreach (var texts in TextsOf(Spellings(rows), _text))
        {
            var text = texts.Row();
            if (await run.TryListAsync<string?>(texts.OrderBy(text, [new(text)]), "order the texts").ConfigureAwait(false) is not { } ordered)
            {
                return null;
            }

            ordered.OfType<string>()
                .ToList()
                .ForEach(each => places.TryAdd(_representatives.GetValueOrDefault(each, each), places.Count));
        }

        return row => Representative(row) is { } text ? places.GetValueOrDefault(text, places.Count) : null;
    }

    /// <summary>
    /// The same for any two texts that differ only in what collations commonly ignore: case, accents, width, kana and
    /// punctuation.
    /// </summary>
    public static string Folded(string text)
    {
        var letters = new StringBuilder(text.Length);
        foreach (var letter in string.Concat(Words.Of(text).Select(word => word.TrimStart('0'))))
        {
            _ = letter switch
            {
                'æ' or 'œ' => letters.Append(letter == 'æ' ? "ae" : "oe"),
                >= '\u30A1' and <= '\u30F6' => letters.Append((char)(letter - 0x60)),
                >= '\uFF10' and <= '\uFF5A' => letters.Append((char)(letter - 0xFEE0)),
                _ => letters.Append(letter),
            };
        }

        return letters.ToString();
    }

    /// <summary>
    /// The column under a <c>??</c> or <c>?:</c> with a value, since not every database carries its collation through
    /// those.
    /// </summary>
    private static Expression Collated(Expression text) => text switch
    {
        BinaryExpression { NodeType: ExpressionType.Coalesce } fallback when CapturedValues.IsClosed(fallback.Right) =>
            Collated(fallback.Left),
        ConditionalExpression choice when CapturedValues.IsClosed(choice.IfFalse) => Collated(choice.IfTrue),
        ConditionalExpression choice when CapturedValues.IsClosed(choice.IfTrue) => Collated(choice.IfFalse),
        _ => text,
    };

    private List<Row> Spellings(List<Row> rows) => [.. rows.Where(row => _read(row) is not null).DistinctBy(_read)];

    // No built-in collation joins two ASCII texts that differ in a letter. One that the query names may be the application's own.
    private bool MayHoldEquals(List<string> texts) => !texts.TrueForAll(text => Ascii.IsValid(text))
        || texts.DistinctBy(Folded).Count() < texts.Count
        || _text.Contains(
            node => node is MethodCallExpression { Method.Name: nameof(RelationalDbFunctionsExtensions.Collate) });

    /// <summary>A query whose texts include those of the rows, or none if there is nothing to compare.</summary>
    private IEnumerable<Expression> TextsOf(List<Row> rows, Expression text)
    {
        if (rows.Count < 2)
        {
            yield break;
        }

        if (_source.HasKey && rows.Count <= _source.Keys.Capacity)
        {
            yield return _source.RowsWith([.. rows.Select(row => row.Cells)]).Select(_source.Item, text);
            yield break;
        }

        var known = Trees.Parameter(rows.Select(row => (string)_read(row)!).ToArray());
        var isKnown = Expression.Call(typeof(Enumerable), nameof(Enumerable.Contains), [typeof(string)], known, text);
        yield return SourceChain.Repeatable(_source.Query).Where(_source.Item, isKnown).Select(_source.Item, text);
    }
}
