using System.Text;

namespace Diversify.Linq.Text;

/// <summary>What a text is read for.</summary>
internal enum TextPurpose
{
    Search,
    Suggestion,
    Completion,
}

/// <summary>Two typed words, of which one comes next after the other.</summary>
/// <param name="First">The earlier.</param>
/// <param name="Second">The later.</param>
/// <param name="Gap">How many stop words were typed between them.</param>
/// <param name="IsOneWord">Whether they are ideographs with no space between them.</param>
internal readonly record struct Neighbours(int First, int Second, int Gap, bool IsOneWord);

/// <summary>What was typed, and what may stand for it. It never changes.</summary>
internal sealed class TextQuery
{
    /// <summary>A longer text is not compared with whole fields, so an index need not know long ones.</summary>
    public const int LongestWholeField = 64;

    private readonly List<TypedWord> _inOrder;
    private readonly ILookup<string, Term> _byText;
    private readonly ILookup<string, Term> _byStem;
    private readonly List<Term> _open;

    public TextQuery(string? text, TextSettings settings, TextPurpose purpose = TextPurpose.Search)
    {
        (Text, Settings, Purpose) = (text ?? "", settings, purpose);
        Refuse(Text.Length, Limits.SearchCharacters, "characters");
        var typed = new TypedText(Text, settings.HasOperators);
        (_inOrder, Phrases) = (typed.Words.ConvertAll(WithoutStopParts), [.. typed.Phrases.DistinctBy(phrase => (phrase.Text, phrase.IsExcluded))]);
        var last = typed.EndsInWord ? _inOrder.Count - 1 : -1;
        var numbers = Number(keeps: purpose == TextPurpose.Completion ? last : -1);
        Refuse(numbers.DefaultIfEmpty().Max() + 1, Limits.SearchWords, "different words");
        Refuse(Phrases.Count, Limits.SearchPhrases, "quoted phrases and excluded words");

        var built = new TermBuilder(settings, _inOrder, numbers, last, purpose == TextPurpose.Completion);
        (Words, Terms, Sequences) = (built.Own, built.Terms, [.. built.Sequences, .. Phrases]);
        Last = last < 0 || numbers[last] < 0 ? null : (numbers[last], _inOrder[last].Place);
        (_byText, _open) = (Terms.ToLookup(term => term.Text), Terms.FindAll(term => term.IsOpen));
        _byStem = Terms.Where(term => term.Stem is not null).ToLookup(term => term.Stem!.Value.Text);

        List<(int Index, int Item)> scored = [.. numbers.Index().Where(word => word.Item >= 0)];
        Pairs = [.. scored.Zip(scored.Skip(1), (first, second) => new Neighbours(
            first.Item, second.Item, second.Index - first.Index - 1, AreOneWord(_inOrder[first.Index], _inOrder[second.Index]))).Distinct()];
        Whole = string.Concat(typed.Words.Select(word => word.Text)) is { Length: > 0 and <= LongestWholeField } letters ? letters : null;

        static void Refuse(int count, int limit, string what) => _ = count <= limit
            ? count
            : throw new ArgumentException($"text has {count} {what}, and the limit is {limit}. Send less of it.", nameof(text));
    }

    public string Text { get; }

    public TextSettings Settings { get; }

    public TextPurpose Purpose { get; }

    /// <summary>The distinct typed words that are scored.</summary>
    public Term[] Words { get; }

    /// <summary>The one of them that may be unfinished, and where it was typed.</summary>
    public (int Typed, Range Place)? Last { get; }

    /// <summary>Those, and all else that may stand for them.</summary>
    public List<Term> Terms { get; }

    /// <summary>The quoted and the excluded.</summary>
    public List<Phrase> Phrases { get; }

    /// <summary>Those, and the sequences that may stand for typed words.</summary>
    public List<Sequence> Sequences { get; }

    public Neighbours[] Pairs { get; }

    /// <summary>The letters of a field that is the text.</summary>
    public string? Whole { get; }

    /// <summary>Whether every row matches.</summary>
    public bool IsEmpty => Words is [] && Phrases is [];

    /// <summary>Null if the word can stand for none of the typed ones.</summary>
    public WordForm? FormOf(string word)
    {
        List<Link>? links = null;
        var (kinds, judged) = (new List<FormKind>(), new JudgedWord(word, TextSettings.StemOf(word, Settings.Stemmer)));
        foreach (var term in _byText[word])
        {
            Add(term, term.Same);
        }

        foreach (var term in _byStem[judged.Stem].Where(term => term.Text != word))
        {
            Add(term, term.Stem!.Value.Kind);
        }

        foreach (var term in _open)
        {
            kinds.Clear();
            if (term.Text != word)
            {
                term.Judge(judged, kinds);
            }

            foreach (var kind in kinds)
            {
                Add(term, kind);
            }
        }

        return links is null ? null : new(word, [.. links]);

        void Add(Term term, FormKind kind) => (links ??= []).AddRange(Link.ToEach(term.Typed, kind));
    }

    /// <summary>For each typed word, what the forms that are held make of it.</summary>
    public Knowledge[] KnowledgeFrom(IEnumerable<WordForm> forms)
    {
        var knowledge = new Knowledge[Words.Length];
        foreach (var (typed, kind) in forms.Where(form => form.IsHeld).SelectMany(form => form.Links))
        {
            knowledge[typed] = kind.Gives > knowledge[typed] ? kind.Gives : knowledge[typed];
        }

        return knowledge;
    }

    /// <summary>The text with some of its words replaced, and all else as it was typed; null if there are none.</summary>
    public string? Corrected(IReadOnlyDictionary<string, string> corrections)
    {
        var (text, done) = (new StringBuilder(), 0);
        foreach (var word in _inOrder)
        {
            if (word.Place.Start.Value >= done && !word.IsQuoted && corrections.TryGetValue(word.Text, out var correction))
            {
                text.Append(Text.AsSpan(done..word.Place.Start)).Append(correction);
                done = word.Place.End.Value;
            }
        }

        return done == 0 ? null : text.Append(Text.AsSpan(done)).ToString();
    }

    private static bool AreOneWord(TypedWord first, TypedWord second) =>
        (first.Script, second.Script) is (Script.Ideograph, Script.Ideograph) && first.Place.End.Equals(second.Place.Start);

    /// <summary>Where l is a stop word, l'avion is avion.</summary>
    private TypedWord WithoutStopParts(TypedWord word) =>
        word.Parts is [var article, var rest] && Settings.StopWords.Contains(article) && rest.Length > 2 && !Settings.StopWords.Contains(word.Text)
            ? word with { Text = rest, Parts = [], Place = (Text.LastIndexOfAny(['\'', '’', 'ʼ'], word.Place.End.Value - 1) + 1)..word.Place.End }
            : word;

    /// <summary>Numbers the distinct words in order, with −1 for a stop word.</summary>
    private int[] Number(int keeps)
    {
        bool IsStop(TypedWord word, int place) => !word.IsQuoted && place != keeps && Settings.StopWords.Contains(word.Text);
        var (numbers, hasOthers) = (new Dictionary<string, int>(), _inOrder.Where((word, place) => !IsStop(word, place)).Any());
        return [.. _inOrder.Select((word, place) => hasOthers && IsStop(word, place) ? -1
            : numbers.TryAdd(word.Text, numbers.Count) ? numbers.Count - 1
            : numbers[word.Text])];
    }
}
