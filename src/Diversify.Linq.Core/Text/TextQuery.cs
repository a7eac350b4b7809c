namespace Diversify.Linq.Text;

/// <summary>A word of the table that may stand for some of the typed words.</summary>
internal sealed class WordForm(string word, (int Typed, Quality Quality)[] links)
{
    public string Word => word;

    public (int Typed, Quality Quality)[] Links => links;

    /// <summary>How many rows of the whole table hold it in a searched field.</summary>
    public long Rows { get; set; }

    /// <summary>Whether a row that passes the filters was seen to hold it.</summary>
    public bool IsHeld { get; set; }
}

/// <summary>What was typed, as words.</summary>
internal sealed class TextQuery
{
    public TextQuery(string? text, TextSettings settings)
    {
        (Text, Settings) = (text ?? "", settings);
        if (Text.Length > Limits.SearchCharacters)
        {
            throw new ArgumentException(
                $"text has {Text.Length} characters, and the limit is {Limits.SearchCharacters}. Send less of it.",
                nameof(text));
        }

        var all = WordCursor.All(text);
        List<string> distinct = [.. all.Distinct()];
        Words = distinct.Count <= Limits.SearchWords
            ? [.. distinct.Select(word => new TypedWord(word, isLast: word == all[^1], settings))]
            : throw new ArgumentException(
                $"text has {distinct.Count} different words, and the limit is {Limits.SearchWords}. Send less of it.",
                nameof(text));
    }

    public string Text { get; }

    public TextSettings Settings { get; }

    public TypedWord[] Words { get; }

    /// <summary>Null if the word can stand for none of the typed ones.</summary>
    public WordForm? FormOf(string word)
    {
        var (stem, letters) = (TextSettings.StemOf(word, Settings.Stemmer), Edits.LettersOf(word));
        List<(int, Quality)>? links = null;
        for (var typed = 0; typed < Words.Length; typed++)
        {
            if (Words[typed].QualityOf(word, stem, letters) is { IfUnknown: > 0 } quality)
            {
                (links ??= []).Add((typed, quality));
            }
        }

        return links is null ? null : new(word, [.. links]);
    }

    /// <summary>For each typed word, whether one of the forms that are held makes it known.</summary>
    public bool[] KnownBy(IEnumerable<WordForm> forms)
    {
        var known = new bool[Words.Length];
        foreach (var (typed, quality) in forms.Where(form => form.IsHeld).SelectMany(form => form.Links))
        {
            known[typed] |= quality.MakesKnown;
        }

        return known;
    }

    /// <summary>The forms of a typed word, best first: by quality, then by how common they are.</summary>
    public static List<(WordForm Form, int Quality)> Ranked(IEnumerable<(WordForm Form, int Quality)> forms) =>
        [.. forms.OrderByDescending(link => link.Quality)
            .ThenByDescending(link => link.Form.Rows)
            .ThenBy(link => link.Form.Word, StringComparer.Ordinal)];

    /// <summary>For each typed word, the forms that some row holds and that count.</summary>
    public List<(WordForm Form, int Quality)>[] FormsOfEach(IEnumerable<WordForm> forms, bool[] known)
    {
        var each = Array.ConvertAll(Words, _ => new List<(WordForm, int)>());
        foreach (var form in forms.Where(form => form.Rows > 0))
        {
            foreach (var (typed, quality) in form.Links.Where(link => link.Quality.If(known[link.Typed]) > 0))
            {
                each[typed].Add((form, quality.If(known[typed])));
            }
        }

        return each;
    }

    /// <summary>
    /// The text with some of its words replaced, and all else as it was typed; null if there are none.
    /// </summary>
    public string? Corrected(IReadOnlyDictionary<string, string> corrections)
    {
        var (text, done) = (new System.Text.StringBuilder(), 0);
        foreach (var (word, place) in WordPlaces.Of(Text))
        {
            if (place.Start.Value >= done && corrections.TryGetValue(word, out var correction))
            {
                // Words are kept decomposed, which would show Hangul and voiced kana in pieces.
                text.Append(Text.AsSpan(done..place.Start)).Append(correction.Normalize());
                done = place.End.Value;
            }
        }

        return done == 0 ? null : text.Append(Text.AsSpan(done)).ToString();
    }
}
