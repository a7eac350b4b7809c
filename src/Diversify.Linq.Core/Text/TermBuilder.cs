using System.Text;

namespace Diversify.Linq.Text;

/// <summary>Lists all that typed words are looked for as: themselves, joined to their neighbours, split, respelt and by their synonyms.</summary>
internal sealed class TermBuilder
{
    private const int ShortestPrefix = 3;
    private const int ShortestFarTypo = 7;
    private const int ShortestCode = 2;
    private const int ShortestInfix = 4;
    private const int ShortestKatakanaInfix = 2;
    private const int ShortestHangulInfix = 3;
    private const int ShortestJoinedPrefix = 4;
    private const int MostJoined = 8;

    private static readonly string[] Signs = ["+", "++", "#"];

    private readonly TextSettings _settings;
    private readonly List<TypedWord> _words;
    private readonly int[] _typed;
    private readonly string[] _stems;
    private readonly int _last;
    private readonly HashSet<(string, string)> _seen = [];

    /// <param name="settings">The search.</param>
    /// <param name="words">The words in order.</param>
    /// <param name="typed">For each, its number among the distinct ones; −1 for a stop word.</param>
    /// <param name="last">The place of the word that may be unfinished; −1 if there is none.</param>
    /// <param name="isCompleting">Whether that word is to be completed, however short it is.</param>
    public TermBuilder(TextSettings settings, List<TypedWord> words, int[] typed, int last, bool isCompleting)
    {
        (_settings, _words, _typed, _last) = (settings, words, typed, last);
        _stems = [.. words.Select(word => StemOf(word.Text))];
        List<int> distinct = [.. Enumerable.Range(0, words.Count).Where(place => typed[place] >= 0).DistinctBy(place => typed[place])];
        Own = [.. distinct.Select(place => OwnTerm(place, isCompleting))];
        Terms.AddRange(Own);
        distinct.ForEach(AddSpellings);
        for (var first = 0; first < words.Count; first++)
        {
            AddJoined(first);
            AddSynonyms(first);
        }
    }

    /// <summary>For each distinct typed word, the term that is that word.</summary>
    public Term[] Own { get; }

    public List<Term> Terms { get; } = [];

    public List<Sequence> Sequences { get; } = [];

    private static bool IsCode(string word) => word.Length >= ShortestCode && word.AsSpan().ContainsAnyInRange('0', '9');

    private string StemOf(string word) => TextSettings.StemOf(word, _settings.Stemmer);

    private bool IsLast(int place) => _last >= 0 && _typed[place] == _typed[_last];

    private int[] TypedIn(int first, int count) => [.. _typed.Skip(first).Take(count).Where(word => word >= 0).Distinct()];

    private Term OwnTerm(int place, bool isCompleting)
    {
        var (word, isLast) = (_words[place], IsLast(place));
        var (text, length) = (word.Text, Edits.LengthOf(word.Text));
        if (!word.IsWhole)
        {
            // The trigram that ends a text may yet get a mark.
            var isStart = word.IsShortOfTrigram || (word.Script == Script.Unspaced && isLast && _settings.HasPrefixes);
            return new(text, [_typed[place]], FormKind.Same) { Longer = isStart ? FormKind.Respelt : null };
        }

        var isPlain = text.EnumerateRunes().All(letter => !letter.IsAscii || Rune.IsLetter(letter));
        return new(text, [_typed[place]], FormKind.Same)
        {
            Stem = (StemOf(text), FormKind.Stem),
            IsLast = isLast,
            Longer = isLast && isCompleting ? FormKind.Completion
                : !_settings.HasPrefixes || word.IsQuoted ? null
                : length >= ShortestPrefix ? (isLast ? FormKind.Completion : FormKind.Prefix)
                : isLast && (_words.Count > 1 || word.Parts is not []) ? FormKind.Initials
                : null,
            IsInfix = !word.IsQuoted && (word.Script == Script.Katakana ? length >= ShortestKatakanaInfix
                : Scripts.IsHangul(text[0]) ? length >= ShortestHangulInfix
                : (IsCode(text) && _settings.HasPrefixes) || (_settings.HasInfixes && length >= ShortestInfix)),
            MostEdits = !_settings.HasTypos || word.IsQuoted || !isPlain || length < Term.ShortestTypo ? 0 : length < ShortestFarTypo ? 1 : 2,
        };
    }

    private void AddSpellings(int place)
    {
        var (word, own) = (_words[place], Own[_typed[place]]);
        if (!word.IsWhole)
        {
            return;
        }

        AddSplit(word.Text, own.Typed);
        if (word.SpeltOut is { } speltOut)
        {
            var longer = own.Longer == FormKind.Completion ? FormKind.RespeltCompletion : null;
            Terms.Add(new(speltOut, own.Typed, FormKind.Respelt) { Stem = (StemOf(speltOut), FormKind.Related), Longer = longer });
        }

        // The s of a possessive and the l of an elision say nothing alone.
        Terms.AddRange(word.Parts.Where(part => part.Length >= ShortestPrefix)
            .Select(part => new Term(part, own.Typed, FormKind.Related) { Stem = (StemOf(part), FormKind.Related) }));

        // Disney finds Disney+, while C++ finds C only where nothing holds C++.
        var bare = word.Text.TrimEnd('+', '#');
        Terms.AddRange(bare.Length == word.Text.Length
            ? Signs.Select(sign => new Term(bare + sign, own.Typed, FormKind.Related))
            : [new(bare, own.Typed, FormKind.GuessedSynonym)]);

        var kinds = new List<FormKind>();
        foreach (var (entry, judged, group) in own.IsOpen ? Thesaurus.Of(_settings).SingleWords : [])
        {
            kinds.Clear();
            own.Judge(judged, kinds);
            if (kinds.Exists(kind => kind.IsCorrection))
            {
                AddGroup(entry, group, own.Typed, FormKind.GuessedSynonym, FormKind.GuessedSynonym);
            }
        }
    }

    private void AddSplit(string text, int[] typed)
    {
        if (text.Length > 1 && Word.MayBeJoined(text))
        {
            Sequences.Add(new SplitWord(text, Link.ToEach(typed, FormKind.Respelt)));
        }
    }

    private void AddJoined(int first)
    {
        var (text, isAttached) = (_words[first].Text, !_words[first].IsAttached);
        for (var last = first + 1; last < Math.Min(_words.Count, first + MostJoined) && _words[last - 1].IsWhole && _words[last].IsWhole; last++)
        {
            (text, isAttached) = (text + _words[last].Text, isAttached && _words[last].IsAttached);
            var (typed, isPair, isLast) = (TypedIn(first, last - first + 1), last == first + 1, last == _last);
            if (!Word.MayBeJoined(text))
            {
                continue;
            }

            // "desk s" is on its way to another word, and is not "desks".
            var stem = isPair ? StemOf(text) : null;
            if (typed.Length == 0 || (stem == _stems[first] && !isAttached) || !_seen.Add((text, $"{isLast}{isAttached}{string.Join(' ', typed)}")))
            {
                continue;
            }

            // What punctuation joins is as much one word as several.
            var isCompound = isAttached && (last + 1 == _words.Count || !_words[last + 1].IsAttached);
            var isSpecific = isCompound || text.Length >= (IsCode(text) ? ShortestPrefix : ShortestJoinedPrefix);
            Terms.Add(new(text, typed, FormKind.Respelt)
            {
                Stem = stem is not null && stem != _stems[first] && _words[last].Text.Length >= ShortestPrefix ? (stem, FormKind.Related) : null,
                Longer = isLast && _settings.HasPrefixes && isSpecific ? FormKind.RespeltCompletion : null,
                IsInfix = isCompound && _settings.HasPrefixes && IsCode(text),
                IsLast = isLast,
            });
            if (isCompound)
            {
                AddSplit(text, typed);
            }
        }
    }

    private void AddSynonyms(int first)
    {
        foreach (var (entry, group) in _settings.Synonyms.IsEmpty ? [] : Thesaurus.Of(_settings).At(new(_stems, first, _stems.Length - first)))
        {
            var typed = _words.GetRange(first, entry.Typed.Length);
            if (!typed.Exists(word => word.IsQuoted))
            {
                var kind = typed.Select(word => word.Text).SequenceEqual(entry.Typed) ? FormKind.Synonym : FormKind.Related;
                AddGroup(entry, group, TypedIn(first, typed.Count), kind, FormKind.Related);
            }
        }
    }

    private void AddGroup(Synonym entry, Synonym[] group, int[] typed, FormKind same, FormKind sameStem)
    {
        var key = $"{same.QualityIf(Knowledge.Unknown)} {string.Join(' ', typed)}";
        foreach (var other in group.Where(other => other != entry && typed.Length > 0 && _seen.Add((string.Join(' ', other.Typed), key))))
        {
            if (other is { Typed: [var word], Plain: [{ IsShortOfTrigram: false }, ..] })
            {
                Terms.Add(new(word, typed, same) { Stem = (StemOf(word), sameStem) });
            }
            else
            {
                Sequences.Add(new Phrase(other.Plain, Link.ToEach(typed, same == FormKind.Synonym ? FormKind.Related : same), _settings.Stemmer));
            }
        }
    }
}
