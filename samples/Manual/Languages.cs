using Lucene.Net.Analysis.De;
using Lucene.Net.Analysis.Es;
using Lucene.Net.Analysis.Fr;
using Lucene.Net.Tartarus.Snowball;
using Snowball = Lucene.Net.Tartarus.Snowball.Ext;

namespace Manual.Languages;

// begin-snippet: search-languages
public static class Languages
{
    // Words come without accents, so those that Snowball's rules look for are put back.
    private static readonly Func<string, string> French = Stemmer<Snowball.FrenchStemmer>(
        ("ee", "ée"), ("ees", "ées"), ("ite", "ité"), ("ites", "ités"), ("iere", "ière"), ("ieres", "ières"));

    private static readonly Func<string, string> Spanish = Stemmer<Snowball.SpanishStemmer>(
        ("acion", "ación"), ("ucion", "ución"), ("ia", "ía"), ("ias", "ías"));

    private static readonly Func<string, string> German = Stemmer<Snowball.GermanStemmer>();

    public static TextSearch<T> InFrench<T>(this TextSearch<T> fields) =>
        fields.WithStemmer(French).WithStopWords(FrenchAnalyzer.DefaultStopSet);

    public static TextSearch<T> InSpanish<T>(this TextSearch<T> fields) =>
        fields.WithStemmer(Spanish).WithStopWords(SpanishAnalyzer.DefaultStopSet);

    public static TextSearch<T> InGerman<T>(this TextSearch<T> fields) =>
        fields.WithStemmer(German).WithStopWords(GermanAnalyzer.DefaultStopSet).WithInfixes();

    private static Func<string, string> Stemmer<TProgram>(params (string Plain, string Accented)[] endings)
        where TProgram : SnowballProgram, new()
    {
        var programs = new ThreadLocal<TProgram>(() => new());
        return word =>
        {
            var (plain, accented) = Array.Find(endings, ending => word.EndsWith(ending.Plain, StringComparison.Ordinal));
            var program = programs.Value!;
            program.SetCurrent(plain is null ? word : word[..^plain.Length] + accented);
            program.Stem();
            return program.Current;
        };
    }
}
// end-snippet
