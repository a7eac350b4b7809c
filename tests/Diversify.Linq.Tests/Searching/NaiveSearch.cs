using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace Diversify.Linq.Tests.Searching;

/// <summary>The definition of <c>Search</c>, written out slowly. It knows only the letters of the corpus.</summary>
public sealed partial class NaiveSearch
{
    private const string Accented = "áàäãóöñňάόίςёйѓ";
    private const string Plain = "aaaaoonnαοισеиг";

    private static readonly ConcurrentDictionary<string, string[]> Splits = new();

    private readonly Question _question;

    public NaiveSearch(IReadOnlyList<Article> table, Question question)
    {
        _question = question;
        var fields = Enumerable.Range(0, 3).Where(field => question.Weights[field] > 0).ToList();
        var rows = table
            .Select(row => (Row: row, Fields: fields.ConvertAll(field => Split(row.Field(field)))))
            .ToList();
        var (holders, visible, seen) = (new Dictionary<string, int>(), new HashSet<string>(), new HashSet<string>());
        foreach (var (row, texts) in rows)
        {
            seen.Clear();
            texts.ForEach(seen.UnionWith);
            foreach (var word in seen)
            {
                holders[word] = holders.GetValueOrDefault(word) + 1;
                _ = row.Shop < (question.Shops ?? int.MaxValue) && visible.Add(word);
            }
        }

        var typed = Split(question.Text);
        foreach (var word in typed.Distinct())
        {
            var isKnown = visible.Any(other => other == word || AreRelated(word, other));
            var forms = holders.Keys
                .Select(other => (Form: other, Quality: Quality(word, other, isKnown, word == typed[^1])))
                .Where(form => form.Quality > 0)
                .ToDictionary();
            var n = forms.Keys.Select(form => holders[form]).DefaultIfEmpty().Max();
            List<string> best =
            [
                .. forms.Keys.Where(visible.Contains)
                    .OrderByDescending(form => forms[form])
                    .ThenByDescending(form => holders[form])
                    .ThenBy(form => form, StringComparer.Ordinal),
            ];
            var idf = n == 0 ? 0 : Math.Log(1 + ((table.Count - n + 0.5) / (n + 0.5)));
            Words.Add(new(word, isKnown, forms, best, idf));
        }

        var means = fields.Select((_, field) => rows.Average(row => row.Fields[field].Length)).ToList();
        foreach (var (row, texts) in rows.Where(row => question.Admits(row.Row)))
        {
            var t = new double[Words.Count];
            for (var field = 0; field < fields.Count; field++)
            {
                var each = question.Weights[fields[field]] / (0.25 + (0.75 * texts[field].Length / means[field]));
                foreach (var held in texts[field])
                {
                    for (var word = 0; word < t.Length; word++)
                    {
                        t[word] += Words[word].Forms.TryGetValue(held, out var quality) ? quality * each : 0;
                    }
                }
            }

            if (question.RequiresAll ? t.All(value => value > 0) : t.Any(value => value > 0))
            {
                var sum = Words.Sum(word => word.Idf);
                Parts[row.Id] = [.. Words.Select((word, i) => word.Idf * t[i] / (t[i] + 1.2) / sum)];
            }
        }
    }

    public List<Typed> Words { get; } = [];

    /// <summary>For each matching row's id, what each word adds to its score.</summary>
    public Dictionary<int, double[]> Parts { get; } = [];

    /// <summary>The words of the corrected text; null if none changes.</summary>
    public string[]? Suggestion
    {
        get
        {
            var corrections = Words.Where(word => !word.IsKnown && word.VisibleForms.Count > 0)
                .ToDictionary(word => word.Word, word => word.VisibleForms[0]);
            return corrections.Count == 0
                ? null
                : [.. Split(_question.Text).Select(word => corrections.GetValueOrDefault(word, word))];
        }
    }

    public static string[] Split(string? text) => Splits.GetOrAdd(text ?? "", static text =>
    {
        var plain = text.ToLowerInvariant()
            .Where(letter => letter != '\u0301')
            .Select(letter => Accented.IndexOf(letter) is >= 0 and var at ? Plain[at] : letter);
        return [.. Word().Matches(string.Concat(plain)).Select(match => match.Value)];
    });

    /// <summary>Rows that are a rounding apart may come in either order.</summary>
    public void AssertPage(IReadOnlyList<(int Id, double Score)> page, int skip, int take)
    {
        var scores = Parts.Values.Select(parts => parts.Sum()).OrderDescending().Skip(skip).Take(take).ToList();
        Assert.True(scores.Count == page.Count, $"{page.Count} rows, not {scores.Count}, for {_question}");
        Assert.Distinct(page.Select(row => row.Id));
        foreach (var (row, score) in page.Zip(scores))
        {
            var own = Parts.GetValueOrDefault(row.Id)?.Sum();
            if (own is null || Math.Abs(row.Score - score) > 1e-12 || Math.Abs(own.Value - score) > 1e-12)
            {
                Assert.Fail($"{row} should score {own}, at a place for {score}, for {_question}");
            }
        }
    }

    private static int Edits(int[] a, int[] b)
    {
        var table = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                table[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(table[i - 1, j], table[i, j - 1]) + 1,
                    table[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    table[i, j] = Math.Min(table[i, j], table[i - 2, j - 2] + 1);
                }
            }
        }

        return table[a.Length, b.Length];
    }

    private static int[] Letters(string word) => [.. word.EnumerateRunes().Select(rune => rune.Value)];

    // The corpus has no e, so a plural only adds an s.
    private static string Singular(string word) =>
        word is [.., not 's', 's'] && (word.Length > 3 || Abbreviation().IsMatch(word)) ? word[..^1] : word;

    [GeneratedRegex(@"^[bdlmnrts]{3}$")]
    private static partial Regex Abbreviation();

    [GeneratedRegex(@"\p{IsCJKUnifiedIdeographs}|[\p{L}\p{M}\p{Nd}\p{Cs}-[\p{IsCJKUnifiedIdeographs}]]+")]
    private static partial Regex Word();

    private bool AreRelated(string word, string other) =>
        (_question.Stemmer ?? Singular)(word) == (_question.Stemmer ?? Singular)(other)
        || Array.Exists(_question.Synonyms, group => group.Contains(word) && group.Contains(other));

    private double Quality(string word, string other, bool isKnown, bool isLast)
    {
        if (word == other || AreRelated(word, other))
        {
            return word == other ? 1 : 0.9;
        }

        var isLonger = other.StartsWith(word, StringComparison.Ordinal);
        if (_question.HasPrefixes && isLonger && Letters(word).Length >= 3 && (isLast || !isKnown))
        {
            return 0.7;
        }

        // An edit adds or drops at most two UTF-16 units.
        return !_question.HasTypos || isKnown || Math.Abs(word.Length - other.Length) > 4 || word.Any(char.IsDigit)
            ? 0
            : (Edits(Letters(word), Letters(other)), Letters(word).Length) switch
            {
                (1, >= 4) => 0.7,
                (2, >= 7) => 0.5,
                _ => 0,
            };
    }

    /// <param name="Word">What was typed.</param>
    /// <param name="IsKnown">Whether it is known.</param>
    /// <param name="Forms">Its forms in the whole table, with their qualities.</param>
    /// <param name="VisibleForms">Those in the rows that pass the filter before the search, best first.</param>
    /// <param name="Idf">0 without a form.</param>
    public sealed record Typed(
        string Word, bool IsKnown, Dictionary<string, double> Forms, List<string> VisibleForms, double Idf);
}
