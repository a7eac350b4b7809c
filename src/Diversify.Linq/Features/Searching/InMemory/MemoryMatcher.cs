using System.Text;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>A search on a memory index. Postings tell which rows hold which words, and Core reads the few whose order matters.</summary>
internal sealed class MemoryMatcher : ListedMatcher
{
    private readonly MemoryView _view;
    private readonly Dictionary<WordForm, SequenceRows> _sequences = [];
    private readonly Dictionary<WordForm, string> _spelt = [];
    private readonly (string?[] All, string?[] Searched, List<int> Tokens, StringBuilder Text) _row;

    private MemoryMatcher(SearchedRows rows, MemoryView view, int[] fields)
        : base(rows, view.Snapshot.Packing.Book.Lists(), view.Run)
    {
        (_view, Words) = (view, new(view.Snapshot, fields));
        _row = (new string?[view.Snapshot.Index.Texts.Count], new string?[fields.Length], [], new());
    }

    public WordRows Words { get; }

    public CancellationToken CancellationToken => Run.CancellationToken;

    /// <summary>Null if the index lacks a field, or a global filter hides some of its text.</summary>
    public static async ValueTask<MemoryMatcher?> OpenAsync(SearchedRows rows, MemoryView view)
    {
        var (index, searched) = (view.Snapshot.Index, rows.Query.Settings.Fields);
        int[] fields = [.. searched.Select(field => Matchers.PlaceOf(field, index.Texts.Select(text => ($"{text.Path}", text.Owner)), rows.Source))];
        if (fields.Contains(-1))
        {
            var lacking = Matchers.Written(searched.Where((_, field) => fields[field] < 0));
            view.Decline(new(SearchIndexState.Blocked, $"lacks the text of {lacking}", "Name such columns in the text of HasMemoryIndex."));
            return null;
        }

        var matcher = await view.CompileAsync(compiler =>
        {
            compiler.Read.UnionWith(fields.Select(field => index.TextEnds[field]));
            return new MemoryMatcher(rows, view, fields);
        }).ConfigureAwait(false);
        if (matcher is not null)
        {
            await matcher.FindFormsAsync().ConfigureAwait(false);
        }

        return matcher;
    }

    /// <summary>The result holds until the next call.</summary>
    public RowWords WordsOf(int segment, ushort row)
    {
        Words.TextOf(segment).Read(row, _row.All, _row.Tokens, _row.Text);
        for (var field = 0; field < _row.Searched.Length; field++)
        {
            _row.Searched[field] = _row.All[Words.Fields[field]];
        }

        return Finder.Read(_row.Searched);
    }

    /// <summary>Those of the source's rows in a segment that hold a sequence; null for none.</summary>
    public ulong[]? RowsOf(WordForm sequence, int segment) => _sequences[sequence].In(segment);

    /// <summary>The letters that start a typed word's other forms, of which there are too many to list; null if there are none.</summary>
    public string? InitialsOf(int typed) => Query.Words[typed] is var word && word.Longer == FormKind.Initials ? word.Text : null;

    /// <summary>Those of some of the source's rows that hold so many of the typed words, and pass any phrases.</summary>
    public RowSet Holding(RowSet rows, int words) => rows.Narrowed((segment, bits) =>
    {
        NarrowByPhrases(segment, bits);
        if (words > 0)
        {
            using var counts = CountWords(segment, bits, words);
            using var listed = Bits.Rows(counts.Count == 0 ? [] : bits);
            foreach (var row in listed.Span)
            {
                bits[row >> 6] ^= (counts.Values[row] < words ? 1UL : 0) << row;
            }
        }
    });

    /// <summary>Adds the rows of a segment that hold a typed word to some bits.</summary>
    public void AddRows(int typed, int segment, Span<ulong> bits)
    {
        var canBeHeld = Scorer.Shares[typed] > 0;
        foreach (var (form, _) in canBeHeld ? Scorer.Forms[typed] : [])
        {
            if (form.Sequence is null)
            {
                Words.AddRows(segment, Words.PlaceOf(form.Word, segment), bits);
            }
            else if (RowsOf(form, segment) is { } holding)
            {
                Bits.Or(bits, holding);
            }
        }

        foreach (var place in canBeHeld && InitialsOf(typed) is { } letters ? Words.PlacesStartingWith(letters, segment) : [])
        {
            Words.AddRows(segment, place, bits);
        }
    }

    public override ValueTask ProbeAsync(List<WordForm> forms)
    {
        // Only its rows show whether one of them writes a word plainly.
        if (!forms.Exists(form => form.IsHeld) && forms.Find(_spelt.ContainsKey) is { } plain)
        {
            foreach (var segment in _view.Rows.Segments.TakeWhile(_ => !plain.IsHeld))
            {
                using var holding = Scratch<ulong>.Cleared(_view.Rows[segment]!.Length);
                Words.AddRows(segment, Words.PlaceOf(_spelt[plain], segment), holding.Span);
                Bits.And(holding.Span, _view.Rows[segment]);
                using var listed = Bits.Rows(holding.Span);
                for (var i = 0; i < listed.Count && !plain.IsHeld; i++)
                {
                    WordsOf(segment, listed.Values[i]).MarkHeld();
                }
            }
        }

        return default;
    }

    public override void CountSpellings(WordForm form)
    {
        foreach (var (spelling, word) in Words.Book.SpellingsOf(form.Word).Where(each => IsWord(each.Word)))
        {
            (form.SpeltAs(spelling).Rows, form.SpeltAs(spelling).IsHeld) = (Words.CountOf(word), Words.CountAmong(word, _view.Rows, limit: 1) > 0);
        }

        base.CountSpellings(form);
        _spelt[form.SpeltAs(form.Word)] = form.Word;
        form.SpeltAs(form.Word).IsHeld |= form.Spellings.Count() == 1;
    }

    public override ValueTask<Dictionary<WordForm, long>> CountCompletionsAsync(List<WordForm> completions, int take)
    {
        var (rows, counts, best) = (Holding(_view.Rows, Query.Words.Length), new Dictionary<WordForm, long>(), new PriorityQueue<long, long>());
        foreach (var form in completions.OrderByDescending(form => form.Rows).TakeWhile(form => best.Count < take || form.Rows >= best.Peek()))
        {
            var count = counts[form] = Words.CountAmong(form.Word, rows);
            best.Enqueue(count, count);
            _ = best.Count > take ? best.Dequeue() : 0;
        }

        return new(counts);
    }

    protected override long RowsHolding(string word) => Words.CountOf(word);

    protected override void OnForm(WordForm form) => form.IsHeld = form.IsHeld || Words.CountAmong(form.Word, _view.Rows, limit: 1) > 0;

    protected override ValueTask ProbeEachAsync(List<List<WordForm>> lists)
    {
        foreach (var form in lists.SelectMany(forms => forms).Where(form => form is { Sequence: not null, IsHeld: false }))
        {
            form.IsHeld = _view.Rows.Segments.Any(segment => RowsOf(form, segment) is not null);
        }

        return default;
    }

    private async ValueTask FindFormsAsync()
    {
        Finder.Forms.ToList().ForEach(form => _sequences[form] = new(this, form, WaysOf(form.Sequence!), _view.Rows, Run.CancellationToken));
        await FindFormsAsync(_view.Snapshot.Size.Of(Words.Fields)).ConfigureAwait(false);
        foreach (var segment in Query.Settings.Requires == WordsRequired.Most ? _view.Rows.Segments : [])
        {
            using var bits = Scratch<ulong>.CopyOf(_view.Rows[segment]);
            NarrowByPhrases(segment, bits.Span);
            using var counts = CountWords(segment, bits.Span, wanted: null);
            using var listed = Bits.Rows(bits.Span);
            foreach (var row in listed.Span)
            {
                Scorer.WordsNeeded = Math.Max(Scorer.WordsNeeded, counts.Values[row]);
            }
        }
    }

    private void NarrowByPhrases(int segment, Span<ulong> bits)
    {
        foreach (var form in _sequences.Keys.Where(form => form.Sequence is Phrase { IsRequired: true } or Phrase { IsExcluded: true }))
        {
            using var holding = Scratch<ulong>.CopyOf(RowsOf(form, segment) ?? new ulong[bits.Length]);
            Bits.And(holding.Span, bits);
            if (form.Sequence is Phrase { IsExcluded: true })
            {
                Bits.Less(bits, holding.Span);
            }
            else
            {
                holding.Span.CopyTo(bits);
            }
        }
    }

    /// <summary>
    /// Keeps the rows that hold any typed word, and counts the words of each. If one or all are wanted, it keeps just those rows,
    /// and counts nothing.
    /// </summary>
    private Scratch<ushort> CountWords(int segment, Span<ulong> bits, int? wanted)
    {
        var (words, needsAll) = (Query.Words.Length, wanted == Query.Words.Length);
        var counts = Scratch<ushort>.Cleared(wanted == 1 || needsAll ? 0 : 64 * bits.Length);
        using var any = Scratch<ulong>.Cleared(bits.Length);
        for (var typed = 0; typed < words && !Bits.IsEmpty(bits); typed++)
        {
            Run.CancellationToken.ThrowIfCancellationRequested();
            using var holding = Scratch<ulong>.Cleared(bits.Length);
            AddRows(typed, segment, holding.Span);
            Bits.And(holding.Span, bits);
            Bits.Or(any.Span, holding.Span);
            holding.Span[..(needsAll ? bits.Length : 0)].CopyTo(bits);
            using var listed = Bits.Rows(counts.Count == 0 ? [] : holding.Span);
            foreach (var row in listed.Span)
            {
                counts.Values[row]++;
            }
        }

        Bits.And(bits, any.Span);
        return counts;
    }
}
