using System.Runtime.InteropServices;
using System.Text;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Text;

/// <summary>The words of a text. One instance reads text after text, and plain ASCII words cost no allocation.</summary>
internal sealed class SplitText
{
    /// <summary>Parts the values of a collection, which are read as one text. It is ASCII's unit separator.</summary>
    public const string ValueBreak = "\u001F";

    private readonly List<Word> _words = [];
    private readonly List<int> _letterStarts = [];
    private readonly StringBuilder _rewritten = new();
    private int _value;
    private int _firstAttached;

    public FoldedText Folded { get; } = new();

    /// <summary>In the order of their positions, each plain word before the others at its own.</summary>
    public ReadOnlySpan<Word> Words => CollectionsMarshal.AsSpan(_words);

    /// <summary>How many of them are plain.</summary>
    public int Length { get; private set; }

    public ReadOnlySpan<char> this[in Word word] => word.Rewritten ?? (ReadOnlySpan<char>)Folded.Characters[word.From..word.To];

    public SplitText Read(string? text)
    {
        _words.Clear();
        (Length, _value, _firstAttached) = (0, 0, 0);
        var characters = Folded.Read(text ?? "").Characters;
        for (var at = 0; at < characters.Length;)
        {
            var (from, script) = (at, Step(characters, ref at, Script.None));
            if (script == Script.None)
            {
                _value += characters[from] == ValueBreak[0] ? 1 : 0;
            }
            else
            {
                at = script == Script.Spaced ? EndOfSpaced(characters, from, at) : EndOfOther(characters, from, at, script);
                Add(new(from, at, Length, _value, script), characters);
            }
        }

        AddCompound();
        return this;
    }

    /// <summary>How a word was written, in lower case; null if that is the word itself.</summary>
    public string? SpellingOf(in Word word)
    {
        var written = Folded.Source.AsSpan(Folded.SourceOf(word.From, word.To));
        if (!word.IsWhole || written.Length > Word.Longest || Ascii.EqualsIgnoreCase(written, this[word]))
        {
            return null;
        }

        var lower = written.ToString().ToLowerInvariant().Replace('İ', 'i');
        lower = written is [_, .., 'Σ'] ? $"{lower[..^1]}ς" : lower;
        return this[word].SequenceEqual(lower) ? null : lower;
    }

    private static Script Step(ReadOnlySpan<char> characters, ref int at, Script before)
    {
        if (char.IsAscii(characters[at]))
        {
            return char.IsAsciiLetterOrDigit(characters[at++]) ? Script.Spaced : Script.None;
        }

        Rune.DecodeFromUtf16(characters[at..], out var character, out var size);
        at += size;
        return Scripts.Of(character, before);
    }

    private static bool Continues(ReadOnlySpan<char> characters, ref int at, Script script)
    {
        var next = at;
        var continues = at < characters.Length && Step(characters, ref next, script) == script;
        at = continues ? next : at;
        return continues;
    }

    private static int EndOfSpaced(Span<char> characters, int from, int at)
    {
        while (true)
        {
            do
            {
                at += characters[at..].IndexOfAnyExceptInRange('a', 'z') is >= 0 and var letters ? letters : characters.Length - at;
            }
            while (Continues(characters, ref at, Script.Spaced));

            if (characters[at..] is not ['.' or ',', >= '0' and <= '9', ..] || !IsDecimalPoint(characters[from..at], characters[(at + 1)..]))
            {
                break;
            }

            characters[at++] = '.';
        }

        // C++ and C# are names, while the signs in "salt+pepper" and "a#1" only part words.
        var after = at + 1;
        return characters[at..] is ['+', '+', ..] ? at + 2
            : characters[at..] is ['+' or '#', ..] && !Continues(characters, ref after, Script.Spaced) ? after
            : at;
    }

    /// <summary>Before just three digits it groups thousands, unless it follows a lone zero.</summary>
    private static bool IsDecimalPoint(ReadOnlySpan<char> before, ReadOnlySpan<char> after) =>
        char.IsAsciiDigit(before[^1]) && (before is "0" || (after.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : after.Length) != 3);

    private static int EndOfOther(ReadOnlySpan<char> characters, int from, int at, Script script)
    {
        var isFlag = Scripts.IsRegionalIndicator(RuneAt(characters, from));
        for (var next = at; Continues(characters, ref next, script); (at, isFlag) = (next, false))
        {
            var character = RuneAt(characters, at);
            if (script is Script.Ideograph or Script.Emoji && !Letters.IsMark(character) && !(isFlag && Scripts.IsRegionalIndicator(character)))
            {
                break;
            }
        }

        return at;
    }

    private static Rune RuneAt(ReadOnlySpan<char> characters, int at)
    {
        Rune.DecodeFromUtf16(characters[at..], out var character, out _);
        return character;
    }

    private void Add(Word word, ReadOnlySpan<char> characters)
    {
        var isAttached = word.IsWhole && _words is [.., var last] && last.Script == word.Script
            && (word.From == last.To || (word.From == last.To + 1 && (char.IsPunctuation(characters[last.To]) || char.IsSymbol(characters[last.To]))));
        if (!isAttached)
        {
            AddCompound();
        }

        if (word.Script == Script.Unspaced)
        {
            AddTrigrams(word, characters);
            return;
        }

        _words.Add(word with { IsAttached = isAttached, Rewritten = Word.Shortened(characters[word.From..word.To]) });
        Length++;
        if (!Folded.IsAscii && word.To - word.From <= Word.LongestJoined)
        {
            AddSpeltOut(word, characters);
        }
    }

    private void AddSpeltOut(Word word, ReadOnlySpan<char> characters)
    {
        _rewritten.Clear();
        for (var at = word.From; at < word.To; at++)
        {
            _rewritten.Append(characters[at]).Append(Folded.SpeltOutAfter(at), Folded.SpeltOutAfter(at) == 0 ? 0 : 1);
        }

        if (_rewritten.Length > word.To - word.From)
        {
            _words.Add(word with { Kind = WordKind.SpeltOut, Rewritten = _rewritten.ToString() });
        }
    }

    private void AddTrigrams(Word run, ReadOnlySpan<char> characters)
    {
        _letterStarts.Clear();
        for (var at = run.From; at < run.To; at++)
        {
            if (!Letters.IsMark(RuneAt(characters, at)) && !char.IsLowSurrogate(characters[at]))
            {
                _letterStarts.Add(at);
            }
        }

        foreach (var (letter, from) in _letterStarts.Index())
        {
            var to = letter + Word.LettersInTrigram < _letterStarts.Count ? _letterStarts[letter + Word.LettersInTrigram] : run.To;
            var isPlain = letter == 0 || letter + Word.LettersInTrigram <= _letterStarts.Count;
            _words.Add(new(from, to, isPlain ? Length++ : Length - 1, run.Value, run.Script)
            {
                Kind = isPlain ? WordKind.Plain : WordKind.Tail,
                Rewritten = Word.Shortened(characters[from..to]),
            });
        }

        _firstAttached = _words.Count;
    }

    /// <summary>Ends a run of attached words.</summary>
    private void AddCompound()
    {
        if (Words[_firstAttached..] is [var first, .., var last] run && last.Position > first.Position)
        {
            _rewritten.Clear();
            foreach (var word in run)
            {
                _rewritten.Append(word.Kind == WordKind.Plain ? this[word] : "");
            }

            if (_rewritten.ToString() is var joined && Word.MayBeJoined(joined))
            {
                _words.Insert(_firstAttached + 1, first with { Kind = WordKind.Compound, To = last.To, End = last.End, Rewritten = joined });
            }
        }

        _firstAttached = _words.Count;
    }
}
