using System.Text.RegularExpressions;
using Diversify.Linq.Text;

namespace Diversify.Linq.Tests.Searching;

/// <summary>A row of the manual's table of forms. The levels are 0 for unknown, 1 for started and 2 for known.</summary>
public sealed record Kind(string Name, double IfKnown, double IfUnknown, int Gives, double Adds = 0, double? IfStarted = null)
{
    public static readonly Kind Same = new("same", 1, 1, 2, 1), Respelt = new("respelt", 0.9, 0.9, 2), Synonym = new("synonym", 0.8, 0.8, 2, 0.9),
        Stem = new("stem", 0.7, 0.7, 2, 0.9), Related = new("related", 0.65, 0.65, 2), Infix = new("infix", 0.5, 0.5, 2),
        Completion = new("completion", 0.5, 0.98, 1, 0.7), Prefix = new("prefix", 0, 0.98, 0), RespeltCompletion = new("respelt completion", 0.45, 0.45, 1),
        Initials = new("initials", 0.5, 0.5, 0), Typo = new("typo", 0, 0.98, 0, IfStarted: 0.6), FarTypo = new("far typo", 0, 0.8, 0, IfStarted: 0.5),
        MistypedStem = new("mistyped stem", 0, 0.7, 0, IfStarted: 0.45),
        MistypedCompletion = new("mistyped completion", 0, 0.5, 0, IfStarted: 0), Guess = new("guess", 0, 0.4, 0);

    public bool IsCorrection => this == Completion || this == Prefix || this == Typo || this == FarTypo || this == MistypedCompletion;

    public bool IsNear => Adds > 0 || (IsCorrection && this != MistypedCompletion);

    public double Quality(int level) => level == 2 ? IfKnown : level == 1 ? IfStarted ?? IfUnknown : IfUnknown;
}

/// <summary>Something that stands for typed words: a single word, by the kinds that it is, or words in a row.</summary>
public sealed record Look(int[] Typed, Func<string, IEnumerable<Kind>>? OfWord, (string Name, Kind Kind, Func<NaiveWord[], NaiveWord, IEnumerable<int>> Ends)? Sequence = null);

/// <summary>What the manual says that a typed text looks for.</summary>
public sealed partial class NaiveText
{
    private readonly Question _question;
    private readonly int _last;

    public NaiveText(Question question, bool isCompleting)
    {
        _question = question;
        var operators = question.HasOperators ? Operator().Matches(question.Text).Where(match => NaiveWords.Of(match.Value).Length > 0).ToList() : [];
        Match? OperatorAt(NaiveWord word) =>
            operators.Find(match => word.Place.Start.Value >= match.Index && word.Place.Start.Value < match.Index + match.Length);
        var plain = NaiveWords.Of(question.Text).Where(word => word.IsPlain).ToList();
        Phrases = operators.ConvertAll(match => (PhraseOf(match.Value, stem: null), match.Value[0] == '-'));
        foreach (var word in plain.Where(word => OperatorAt(word)?.Value[0] != '-'))
        {
            if (word.Joint is "'" or "’" or "´" && !char.IsDigit(word.Text[0]) && InOrder[^1].Word.Text.Length + word.Text.Length <= 40)
            {
                var (before, parts, isQuoted) = InOrder[^1];
                InOrder[^1] = (before with { Text = before.Text + word.Text, Place = before.Place.Start..word.Place.End, SpeltOut = null }, [.. parts, word.Text], isQuoted);
            }
            else
            {
                InOrder.Add((word, [word.Text], OperatorAt(word) is not null));
            }
        }

        Whole = string.Concat(InOrder.Select(each => each.Word.Text));
        InOrder = InOrder.ConvertAll(each => each.Parts is [var article, { Length: > 2 } rest] && IsStop(article) && !IsStop(each.Word.Text)
            ? (each.Word with { Text = rest, Place = (question.Text.LastIndexOf('\'', each.Word.Place.End.Value - 1) + 1)..each.Word.Place.End }, [rest], each.IsQuoted)
            : each);
        _last = plain.Count > 0 && OperatorAt(plain[^1]) is null ? InOrder.Count - 1 : -1;
        var stops = InOrder.Select((each, place) => IsStop(each.Word.Text) && !each.IsQuoted && !(isCompleting && place == _last)).ToList();
        var scored = InOrder.Where((_, place) => !stops[place] || !stops.Contains(false)).ToList();
        Words = [.. scored.Select(each => each.Word.Text).Distinct()];
        Numbers = InOrder.ConvertAll(each => scored.Contains(each) ? Words.IndexOf(each.Word.Text) : -1);
        foreach (var (word, parts, isQuoted) in scored.DistinctBy(each => each.Word.Text))
        {
            LookFor(word, parts, isQuoted, isCompleting);
        }

        for (var first = 0; first < InOrder.Count; first++)
        {
            LookForJoined(first);
            LookForSynonyms(first);
        }
    }

    public List<(NaiveWord Word, string[] Parts, bool IsQuoted)> InOrder { get; } = [];

    public List<string> Words { get; }

    /// <summary>For each word in order, its place among the distinct ones, or −1.</summary>
    public List<int> Numbers { get; }

    public int Last => _last < 0 ? -1 : Numbers[_last];

    public string Whole { get; }

    public List<Look> Looks { get; } = [];

    public List<(Func<NaiveWord[], NaiveWord, IEnumerable<int>> Ends, bool IsExcluded)> Phrases { get; }

    private static bool IsShort(NaiveWord word) => word.Script == "unspaced" && Regex.Count(word.Text, @"\P{M}") < 3;

    private static bool IsCode(string word) => word.Length >= 2 && word.Any(char.IsDigit);

    private static bool Starts(string word, string start) => word != start && word.StartsWith(start, StringComparison.Ordinal);

    private static IEnumerable<Kind> If(bool condition, Kind? kind) => condition && kind is not null ? [kind] : [];

    private static bool IsInside(string word, string part, bool isLast) => word != part && word.Contains(part, StringComparison.Ordinal) && Regex.IsMatch(
        word,
        $@"{(char.IsDigit(part[0]) ? @"(?<![\d.])" : "")}(?:{Regex.Escape(part)}(?!\p{{M}}{(part[^1] is '.' or (>= '0' and <= '9') ? @"|\d" : "")}){(isLast ? $@"|(?<!^){Regex.Escape(part)}(?!\p{{M}})" : "")})");

    private static IEnumerable<int> Ends(NaiveWord[] value, NaiveWord first, string letters, int parts) => letters == first.Text ? [first.End]
        : parts > 1 && Starts(letters, first.Text) ? value.Where(next => next.Position == first.End).SelectMany(next => Ends(value, next, letters[first.Text.Length..], parts - 1))
        : [];

    private static Func<NaiveWord[], NaiveWord, IEnumerable<int>> PhraseOf(string text, Func<string, string>? stem)
    {
        var words = NaiveWords.Of(text).Where(word => word.IsPlain).ToList();
        bool Fits(NaiveWord word, int place) => IsShort(words[place]) ? word.Text.Contains(words[place].Text, StringComparison.Ordinal)
            : word.Text == words[place].Text || (stem is not null && stem(word.Text) == stem(words[place].Text));
        IEnumerable<int> From(NaiveWord[] value, NaiveWord word, int place) => !Fits(word, place) ? []
            : place == words.Count - 1 ? [word.End]
            : value.Where(next => next.Position == word.End).SelectMany(next => From(value, next, place + 1));
        return (value, first) => From(value, first, 0);
    }

    [GeneratedRegex("""(?<=^|\s)(?:-?"[^"]*"|-(?=[\p{L}\p{N}\p{Cs}])\S*)""")]
    private static partial Regex Operator();

    private bool IsStop(string word) => _question.StopWords.Contains(word);

    private string Stem(string word) => (_question.Stemmer ?? EnglishPlurals.Stem)(word);

    private int[] TypedIn(int first, int count) => [.. Numbers.GetRange(first, count).Where(number => number >= 0).Distinct()];

    private void Add(int[] typed, string text, Kind same, Kind? sameStem = null, Kind? longer = null) => Looks.Add(new(typed, word =>
        [.. If(word == text, same), .. If(word != text && Stem(word) == Stem(text), sameStem), .. If(Starts(word, text), longer)]));

    private void AddSplit(int[] typed, string text) => Looks.AddRange(!NaiveWords.MayBeJoined(text)
        ? []
        : [new(typed, null, (text, Kind.Respelt, (value, first) => first.Text == text ? [] : Ends(value, first, text, 3)))]);

    private void LookFor(NaiveWord typedWord, string[] parts, bool isQuoted, bool isCompleting)
    {
        var (text, length) = (typedWord.Text, NaiveWords.Letters(typedWord.Text).Length);
        int[] typed = [Words.IndexOf(text)];
        var (isLast, prefixes) = (typed[0] == Last, _question.HasPrefixes);
        if (!typedWord.IsWhole)
        {
            var isStart = IsShort(typedWord) || (typedWord.Script == "unspaced" && isLast && prefixes);
            Looks.Add(new(typed, word => word == text ? [Kind.Same]
                : If(isStart && Starts(word, text), Regex.IsMatch(word[Math.Min(text.Length, word.Length)..], @"^\p{M}") ? Kind.RespeltCompletion : Kind.Respelt)));
            return;
        }

        var longer = isLast && isCompleting ? Kind.Completion
            : !prefixes || isQuoted ? null
            : length >= 3 ? isLast ? Kind.Completion : Kind.Prefix
            : isLast && (InOrder.Count > 1 || parts.Length > 1) ? Kind.Initials : null;
        var isInfix = !isQuoted && (typedWord.Script == "katakana" ? length >= 2
            : Regex.IsMatch(text, @"^\p{IsHangulJamo}") ? length >= 3
            : (IsCode(text) && prefixes) || (_question.HasInfixes && length >= 4));
        var most = !_question.HasTypos || isQuoted || Regex.IsMatch(text, "[0-9.+#]") || length < 4 ? 0 : length < 7 ? 1 : 2;
        IEnumerable<Kind> Mistyped(string word, string stem) =>
            most == 0 || word == text || (longer is not null && Starts(word, text)) || text.Count(letter => !word.Contains(letter)) > 6 ? []
            : NaiveWords.EditsToStarts(text, word) is var edits
                ?
                [
                    .. If(edits[^1] <= most, edits[^1] == 1 ? Kind.Typo : Kind.FarTypo),
                    .. If(NaiveWords.Letters(Stem(text)).Length >= 4 && NaiveWords.EditsToStarts(Stem(text), stem)[^1] == 1, Kind.MistypedStem),
                    .. If(isLast && longer is not null && edits.Min() <= 1, Kind.MistypedCompletion),
                ]
                : [];
        Add(typed, text, Kind.Same, Kind.Stem, longer);
        Looks.Add(new(typed, word => [.. If(isInfix && IsInside(word, text, isLast), Kind.Infix), .. Mistyped(word, Stem(word))]));
        AddSplit(typed, text);
        if (typedWord.SpeltOut is { } speltOut)
        {
            Add(typed, speltOut, Kind.Respelt, Kind.Related, longer == Kind.Completion ? Kind.RespeltCompletion : null);
        }

        parts.Where(part => parts.Length > 1 && part.Length >= 3).ToList().ForEach(part => Add(typed, part, Kind.Related, Kind.Related));
        Looks.Add(new(typed, word => [.. If(word != text && word.TrimEnd('+', '#') == text, Kind.Related), .. If(word != text && word == text.TrimEnd('+', '#'), Kind.Guess)]));
        foreach (var (entry, group) in Synonyms().Where(each => NaiveWords.Plain(each.Entry).Length == 1))
        {
            var key = NaiveWords.Plain(entry)[0];
            if (Mistyped(key, key).Concat(If(key.StartsWith(text, StringComparison.Ordinal), longer)).Any(kind => kind.IsCorrection))
            {
                AddSynonyms(typed, entry, group, Kind.Guess, Kind.Guess);
            }
        }
    }

    private void LookForJoined(int first)
    {
        for (var count = 2; count <= 8 && first + count <= InOrder.Count; count++)
        {
            var words = InOrder.GetRange(first, count).ConvertAll(each => each.Word);
            var (text, typed, isLast) = (string.Concat(words.Select(word => word.Text)), TypedIn(first, count), first + count - 1 == _last);
            var hangTogether = words[0].Joint is null && words.Skip(1).All(word => word.Joint is not null);
            var isCompound = hangTogether && InOrder.ElementAtOrDefault(first + count).Word?.Joint is null;
            var isPlural = count == 2 && Stem(text) == Stem(words[0].Text);
            if (words.TrueForAll(word => word.IsWhole) && NaiveWords.MayBeJoined(text) && (hangTogether || !isPlural))
            {
                var completes = isLast && _question.HasPrefixes && (isCompound || (IsCode(text) && text.Length >= 3) || text.Length >= 4);
                Add(typed, text, Kind.Respelt, count == 2 && !isPlural && words[1].Text.Length >= 3 ? Kind.Related : null, completes ? Kind.RespeltCompletion : null);
                Looks.Add(new(typed, word => If(isCompound && _question.HasPrefixes && IsCode(text) && IsInside(word, text, isLast), Kind.Infix)));
                if (isCompound)
                {
                    AddSplit(typed, text);
                }
            }
        }
    }

    private IEnumerable<(string Entry, string[] Group)> Synonyms() => _question.Synonyms
        .Select(group => group.Concat(group.Where(entry => Regex.IsMatch(entry, @"^\w+(-\w+)+$")).Select(entry => entry.Replace("-", ""))).ToArray())
        .SelectMany(group => group.Distinct(), (group, entry) => (entry, group));

    private void LookForSynonyms(int first)
    {
        foreach (var (entry, group) in Synonyms())
        {
            var (wanted, typed) = (NaiveWords.Plain(entry), InOrder.Skip(first).Take(NaiveWords.Plain(entry).Length).ToList());
            if (typed.Select(each => Stem(each.Word.Text)).SequenceEqual(wanted.Select(Stem)) && !typed.Exists(each => each.IsQuoted))
            {
                var isExact = typed.Select(each => each.Word.Text).SequenceEqual(wanted);
                AddSynonyms(TypedIn(first, wanted.Length), entry, group, isExact ? Kind.Synonym : Kind.Related, Kind.Related);
            }
        }
    }

    private void AddSynonyms(int[] typed, string entry, string[] group, Kind same, Kind sameStem)
    {
        foreach (var other in group.Where(other => other != entry))
        {
            if (NaiveWords.Of(other).Where(word => word.IsPlain).ToList() is [var only] && !IsShort(only))
            {
                Add(typed, only.Text, same, sameStem);
            }
            else
            {
                Looks.Add(new(typed, null, (string.Join(' ', NaiveWords.Plain(other)), sameStem, PhraseOf(other, Stem))));
            }
        }
    }
}
