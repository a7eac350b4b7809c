using System.Text;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>
/// Finds the stored texts that equal a given one under a collation that is not known. No built-in collation joins two ASCII
/// texts that differ in a letter, so only the others are in doubt, and the database is asked about those once.
/// </summary>
internal sealed class TextEquality(Snapshot snapshot, DbContext context, QueryRun run)
{
    private const int MostInDoubt = 1_000;
    private const int MostVerdicts = 100_000;

    private readonly Dictionary<(IndexedPath Column, object Given), Dictionary<string, object?[]>> _questions = [];
    private readonly Dictionary<(IndexedPath, string, string), bool> _answers = [];

    public bool HasQuestions => _questions.Count > 0;

    /// <summary>Null if it cannot be told. Unless <see cref="HasQuestions"/> is false afterwards, the result is only a stand-in.</summary>
    public IEnumerable<object>? StoredEqualTo(IndexedPath column, object given, IndexCompiler compiler)
    {
        var codec = snapshot.Packing.CodecOf(column);
        var (text, equal, seen) = ((string)codec.StoredOf(given), new List<object>(), new HashSet<string>());
        var number = codec.NumberOf(text).Nearest;
        foreach (var each in snapshot.Segments)
        {
            var packed = column.In(each.Segment);
            (int From, int To)[] ranges = Ascii.IsValid(text)
                ? [packed.CodesAt(number), packed.CodesAt(ColumnCodec.OfOtherLetters)]
                : [(1, packed.Numbers.Length)];
            foreach (var code in ranges.SelectMany(range => Enumerable.Range(range.From, range.To - range.From)))
            {
                var stored = (string)codec.StoredOf(packed.ValueOf(code)!);
                if (seen.Count > MostInDoubt)
                {
                    compiler.Obstacle = IndexCompiler.Unsure($"the collation of {column}");
                    return null;
                }

                if (stored == text || seen.Contains(stored))
                {
                    continue;
                }

                if (_answers.TryGetValue((column, text, stored), out var isEqual) || snapshot.Packing.Verdicts.TryGetValue((column, text, stored), out isEqual))
                {
                    equal.AddRange(seen.Add(stored) && isEqual ? [stored] : []);
                }
                else if (KeyOfHolder(column, code, each) is { } key && seen.Add(stored))
                {
                    _questions.TryAdd((column, given), []);
                    _questions[(column, given)][stored] = key;
                }
            }
        }

        return [text, .. equal];
    }

    /// <summary>Compares each given text with rows that hold those in doubt. False if the database does not answer for them all.</summary>
    public async ValueTask<bool> AskAsync()
    {
        var (fetcher, verdicts, isAnswered) = (new RowFetcher(snapshot.Index, context, run), snapshot.Packing.Verdicts, true);
        if (verdicts.Count > MostVerdicts)
        {
            verdicts.Clear();
        }

        foreach (var ((column, given), holders) in _questions)
        {
            var codec = snapshot.Packing.CodecOf(column);
            var text = (string)codec.StoredOf(given);
            foreach (var keys in holders.Values.Chunk(fetcher.Source.Keys.Capacity))
            {
                var query = fetcher.Project(column.Group, fetcher.Source.Keys.For(keys), row => column.From(column.Group.Start, row) is var value
                    ? [value, Conditions.NumberIf(Conditions.Equal(value, Trees.Parameter(given, value.Type)))]
                    : []);
                foreach (var cells in (await run.TryListAsync<object?[]>(query, "compare spellings").ConfigureAwait(false) ?? []).Where(cells => cells[0] is not null))
                {
                    var pair = (column, text, (string)codec.StoredOf(cells[0]!));
                    _answers[pair] = verdicts[pair] = cells[1] is 1;
                }
            }

            isAnswered &= holders.Keys.All(stored => _answers.ContainsKey((column, text, stored)));
        }

        _questions.Clear();
        return isAnswered;
    }

    private object?[]? KeyOfHolder(IndexedPath column, int code, LiveSegment each)
    {
        var (packed, elements) = (column.In(each.Segment), column.Group.Number < 0 ? null : each.Segment.Elements[column.Group.Number]);
        for (var found = packed.RowWith(code); found >= 0; found = packed.RowWith(code, found + 1))
        {
            foreach (var row in elements is null ? [(ushort)found] : elements.HoldersOf(found))
            {
                if (Bits.Has(each.Live, row))
                {
                    return [.. each.Segment.ValuesAt(row).Take(snapshot.Index.KeyCount)];
                }
            }
        }

        return null;
    }
}
