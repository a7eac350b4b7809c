namespace Diversify.Linq.Text;

/// <summary>The forms in one row, once for each time that they occur, and the lengths of its fields.</summary>
internal sealed class RowWords(int[] lengths, List<(WordForm Form, int Field)> hits)
{
    public int[] Lengths => lengths;

    /// <summary>In the order of the fields.</summary>
    public List<(WordForm Form, int Field)> Hits => hits;

    public void MarkHeld() => hits.ForEach(hit => hit.Form.IsHeld = true);

    public RowWords Copy() => new([.. lengths], [.. hits]);
}

/// <summary>Finds the forms of one query in rows. Each distinct word is judged once.</summary>
internal sealed class FormFinder
{
    // Past this, words that are no form are judged each time, so that memory does not follow the table.
    private const int MostWordsRemembered = 500_000;

    private readonly TextQuery _query;
    private readonly Dictionary<string, WordForm?> _judged = new(StringComparer.Ordinal);
    private readonly Dictionary<string, WordForm?>.AlternateLookup<ReadOnlySpan<char>> _bySpan;
    private readonly RowWords _row;
    private readonly bool _isOpen;

    /// <param name="query">The query.</param>
    /// <param name="isOpen">Whether rows may hold forms that were not given to <see cref="Judge"/> first.</param>
    public FormFinder(TextQuery query, bool isOpen)
    {
        (_query, _isOpen, _bySpan) = (query, isOpen, _judged.GetAlternateLookup<ReadOnlySpan<char>>());
        _row = new(new int[query.Settings.Fields.Length], []);
    }

    public List<WordForm> Forms { get; } = [];

    public WordForm? Judge(string word)
    {
        if (_judged.TryGetValue(word, out var form))
        {
            return form;
        }

        form = _query.FormOf(word);
        if (form is not null)
        {
            Forms.Add(form);
        }

        return form is null && _judged.Count >= MostWordsRemembered ? null : _judged[word] = form;
    }

    /// <summary>The result holds until the next call.</summary>
    public RowWords Read(ReadOnlySpan<string?> fields)
    {
        Span<char> buffer = stackalloc char[WordCursor.LongestWord];
        _row.Hits.Clear();
        for (var field = 0; field < fields.Length; field++)
        {
            var length = 0;
            for (var cursor = new WordCursor(fields[field], buffer); cursor.MoveNext(); length++)
            {
                if (!_bySpan.TryGetValue(cursor.Current, out var form) && _isOpen)
                {
                    form = Judge(cursor.Current.ToString());
                }

                if (form is not null)
                {
                    _row.Hits.Add((form, field));
                }
            }

            _row.Lengths[field] = length;
        }

        return _row;
    }
}
