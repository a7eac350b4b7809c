using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>A form as the index finds it: a word, all the words with one start, or the rarest word of a sequence beside the others.</summary>
internal sealed class IndexedForm(string word, (WordClass Class, long Rows)[] classes, IndexView index)
{
    public (WordClass Class, long Rows)[] Classes => classes;

    /// <summary>About what share of the rows hold it.</summary>
    public double Share => Token.Share;

    /// <summary>Whether its tokens say only that a row may hold it.</summary>
    public bool IsSequence => Others != TokenQuery.Everything;

    /// <summary>The rows that may hold it, in any field of the index.</summary>
    public TokenQuery Token => field ??= TokenQuery.All(TokenOf(word, classes.Sum(entry => entry.Rows)), Others);

    /// <summary>The rows that hold it in a searched field, whatever the caller may see of related rows.</summary>
    public TokenQuery Sure => IsSequence ? TokenQuery.Nothing : InFields(index.Searched & ~index.Filtered);

    /// <summary>Rows among which are all others that hold it in a searched field.</summary>
    public TokenQuery Doubtful => IsSequence ? Token : InFields(index.Filtered);

    private bool IsStart { get; init; }

    private TokenQuery Others { get; init; } = TokenQuery.Everything;

    public static IndexedForm OfWord(string word, IndexView index) => new(word, index.ClassesOf(word), index);

    public static IndexedForm OfStart(string start, IndexView index) => new(start, index.ClassesOfStart(start), index) { IsStart = true };

    /// <summary>For one of the results of <see cref="Sequence.WaysIn"/>.</summary>
    public static IEnumerable<IndexedForm> OfSequence(string[][] places, IndexView index)
    {
        var tokens = Array.ConvertAll(places, words => TokenQuery.Any(words.Select(word => OfWord(word, index).Token)));
        var rarest = tokens.Index().MinBy(token => token.Item.Share).Index;
        var others = TokenQuery.All(tokens.Where((_, place) => place != rarest));
        return places[rarest].Select(word => new IndexedForm(word, index.ClassesOf(word), index) { Others = others });
    }

    /// <summary>The rows that may hold it in one of these classes.</summary>
    public TokenQuery In(IEnumerable<(WordClass Class, long Rows)> some) =>
        TokenQuery.All(TokenQuery.Any(some.Select(entry => TokenOf(Tokens.OfClass(word, entry.Class), entry.Rows))), Others);

    private TokenQuery TokenOf(string token, long rows) =>
        IsStart ? TokenQuery.Prefix(token, rows / index.Rows) : TokenQuery.Token(token, rows / index.Rows);

    private TokenQuery InFields(int fields) =>
        Array.FindAll(classes, entry => (entry.Class.Fields & fields) != 0) is var some && some.Length == classes.Length ? Token : In(some);
}
