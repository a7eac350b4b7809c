namespace Diversify.Linq.Text;

/// <summary>One occurrence of a form.</summary>
/// <param name="Form">What it is.</param>
/// <param name="Field">The searched field that it is in.</param>
/// <param name="Value">Which value of that field.</param>
/// <param name="Position">The first plain word that it covers.</param>
/// <param name="End">The one after the last.</param>
/// <param name="Letters">Its range in the folded text.</param>
/// <param name="IsPlain">Whether it is one plain word.</param>
internal readonly record struct Hit(WordForm Form, int Field, int Value, int Position, int End, Range Letters, bool IsPlain);

/// <summary>The forms in one row, and the lengths of its fields.</summary>
internal sealed class RowWords(int[] lengths, List<Hit> hits)
{
    public int[] Lengths => lengths;

    /// <summary>In the order of the fields, and then of their words.</summary>
    public List<Hit> Hits => hits;

    /// <summary>Whether some field is the typed text.</summary>
    public bool HasWholeField { get; set; }

    public void MarkHeld() => hits.ForEach(hit => hit.Form.IsHeld = true);

    public RowWords Copy() => new([.. lengths], [.. hits]) { HasWholeField = HasWholeField };
}

/// <summary>Finds the forms of one query in rows. Each distinct word is judged once.</summary>
internal sealed class FormFinder
{
    // Past this, words that are no form are judged each time, so that memory does not follow the table.
    private const int MostWordsRemembered = 500_000;

    private readonly TextQuery _query;
    private readonly Dictionary<string, Verdict> _judged = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Verdict>.AlternateLookup<ReadOnlySpan<char>> _bySpan;
    private readonly ILookup<char, WordForm> _splitsByStart;
    private readonly List<WordForm> _phrases;
    private readonly RowWords _row;
    private readonly string? _open;

    /// <param name="query">The query.</param>
    /// <param name="isOpen">
    /// Whether rows may hold forms that were not given to <see cref="Judge"/> first, other than <see cref="FormKind.Initials"/>.
    /// </param>
    public FormFinder(TextQuery query, bool isOpen)
    {
        (_query, _bySpan) = (query, _judged.GetAlternateLookup<ReadOnlySpan<char>>());
        _open = isOpen ? "" : Array.Find(query.Words, word => word.Longer == FormKind.Initials)?.Text;
        _row = new(new int[query.Settings.Fields.Length], []);
        Forms = query.Sequences.ConvertAll(sequence => new WordForm(sequence.Text, sequence.Links) { Sequence = sequence });
        _splitsByStart = Forms.Where(form => form.Sequence is SplitWord).ToLookup(form => form.Word[0]);
        _phrases = Forms.FindAll(form => form.Sequence is Phrase);
    }

    public List<WordForm> Forms { get; }

    /// <summary>The field that was read last.</summary>
    public SplitText Text { get; } = new();

    public WordForm? Judge(string word) => VerdictOn(word).Form;

    /// <summary>The result holds until the next call.</summary>
    public RowWords Read(ReadOnlySpan<string?> fields)
    {
        _row.Hits.Clear();
        _row.HasWholeField = false;
        for (var field = 0; field < fields.Length; field++)
        {
            var before = _row.Hits.Count;
            Read(fields[field], field);
            _row.Lengths[field] = Text.Length;
            _row.HasWholeField |= _row.Hits.Count > before && IsWhole();
        }

        return _row;
    }

    /// <summary>The hits of one value, whatever fields the search has. They hold until the next call.</summary>
    public List<Hit> ReadValue(string? value)
    {
        _row.Hits.Clear();
        Read(value, field: 0);
        return _row.Hits;
    }

    private void Read(string? value, int field)
    {
        var words = Text.Read(value).Words;
        for (var at = 0; at < words.Length; at++)
        {
            ref readonly var word = ref words[at];
            var letters = Text[word];
            if (!_bySpan.TryGetValue(letters, out var verdict) && _open is not null && letters.StartsWith(_open))
            {
                verdict = VerdictOn(letters.ToString());
            }

            if (verdict.Form is { } form)
            {
                _row.Hits.Add(new(form, field, word.Value, word.Position, word.End, word.From..word.To, word.Kind == WordKind.Plain));
                if (_query.Purpose != TextPurpose.Search)
                {
                    _row.Hits.Add(_row.Hits[^1] with { Form = form.SpeltAs(Text.SpellingOf(word) ?? form.Word) });
                }
            }

            foreach (var sequence in verdict.Starts ?? [])
            {
                if (sequence.Sequence!.EndFrom(Text, at) is { } last)
                {
                    _row.Hits.Add(new(sequence, field, word.Value, word.Position, last.End, word.From..last.To, IsPlain: false));
                }
            }
        }
    }

    private bool IsWhole()
    {
        var rest = _query.Whole.AsSpan();
        foreach (ref readonly var word in Text.Words)
        {
            if (word.Kind == WordKind.Plain)
            {
                if (word.Value != Text.Words[0].Value || !rest.StartsWith(Text[word]))
                {
                    return false;
                }

                rest = rest[Text[word].Length..];
            }
        }

        return rest.IsEmpty;
    }

    private Verdict VerdictOn(string word)
    {
        if (_judged.TryGetValue(word, out var verdict))
        {
            return verdict;
        }

        WordForm[] starts = [.. _splitsByStart[word[0]].Concat(_phrases).Where(form => form.Sequence!.MayStartWith(word))];
        verdict = new(_query.FormOf(word), starts);
        if (verdict.Form is not null)
        {
            Forms.Add(verdict.Form);
        }

        return verdict.Form is null && _judged.Count >= MostWordsRemembered ? verdict : _judged[word] = verdict;
    }

    /// <summary>What a word is a form of, and the sequences that may start with it.</summary>
    private readonly record struct Verdict(WordForm? Form, WordForm[]? Starts);
}
