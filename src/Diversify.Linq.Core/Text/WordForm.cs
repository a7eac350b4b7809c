namespace Diversify.Linq.Text;

/// <summary>Says for which typed word a form stands, and how.</summary>
internal readonly record struct Link(int Typed, FormKind Kind)
{
    /// <summary>Whether it stands for that word together with its neighbours.</summary>
    public bool IsJoint { get; init; }

    public static Link[] ToEach(int[] typed, FormKind kind) => Array.ConvertAll(typed, word => new Link(word, kind) { IsJoint = typed.Length > 1 });
}

/// <summary>A word of the table, or a sequence of them, that one search looks out for.</summary>
internal sealed class WordForm(string word, Link[] links)
{
    private Dictionary<string, WordForm>? _spellings;

    public string Word => word;

    public Link[] Links => links;

    /// <summary>Null if it is a single word.</summary>
    public Sequence? Sequence { get; init; }

    /// <summary>How many rows of the whole table hold it in a searched field. An index does not know that of a sequence.</summary>
    public long Rows { get; set; }

    /// <summary>Whether a row that passes the filters was seen to hold it.</summary>
    public bool IsHeld { get; set; }

    /// <summary>The ways in which rows write it, as far as they were asked for.</summary>
    public IEnumerable<WordForm> Spellings => _spellings?.Values ?? Enumerable.Empty<WordForm>();

    /// <summary>The scorer's counts for the row at hand.</summary>
    public (int InField, double Frequency, double IfOnce) Tally;

    public WordForm SpeltAs(string spelling) =>
        (_spellings ??= []).TryGetValue(spelling, out var known) ? known : _spellings[spelling] = new(spelling, []);

    /// <summary>The best of its qualities for a typed word; 0 if it does not count.</summary>
    public double QualityFor(int typed, Knowledge knowledge) =>
        links.Aggregate(0.0, (best, link) => link.Typed == typed ? Math.Max(best, link.Kind.QualityIf(knowledge)) : best);

    public bool Is(int typed, Func<FormKind, bool> isOfKind) => Array.Exists(links, link => link.Typed == typed && isOfKind(link.Kind));
}
