using System.Collections.Concurrent;

namespace Diversify.Linq.Tests.Searching;

/// <summary>Draws articles and questions from words of nine scripts, whose frequencies follow Zipf's law.</summary>
public sealed class Corpus(int seed)
{
    /// <summary>The start of hundreds of words.</summary>
    public const string CommonStart = "mar";

    private static readonly string[][] Alphabets = Array.ConvertAll(
        ["abdlmnort", "αγδικλοσ", "бгдеикло", "कगतनमािु", "𐐨𐐩𐐪𐐫𐐬𐐭", "กงนมาั", "カメラルト"], Letters);

    private static readonly string[] Separators = [" ", " ", " ", " ", " ", " ", " ", " ", ", ", "-", " — ", "\n", "'", "_", "。"];
    private static readonly ConcurrentDictionary<Store, Lazy<Task<TestDatabase>>> Databases = new();

    private readonly Random _random = new(seed);

    /// <summary>The commonest come first.</summary>
    public static string[] Vocabulary { get; } = new Corpus(1).NewVocabulary();

    /// <summary>What the shared databases hold. The last rows have words that no others have.</summary>
    public static List<Article> Articles { get; } =
    [
        .. new Corpus(2).NewArticles(4_000),
        new() { Id = 4_001, Shop = 50, Name = "Sony camcorder" },
        new() { Id = 4_002, Shop = 150, Name = "Zeppelin kit", Body = "Quartz" },
        new() { Id = 4_003, Shop = 50, Name = "Quart jug" },
    ];

    public static Task<TestDatabase> SharedAsync(Store store) =>
        Databases.GetOrAdd(store, _ => new(() => CreateAsync(store, Articles))).Value;

    public static async Task<TestDatabase> CreateAsync(Store store, IEnumerable<Article> rows)
    {
        var database = new TestDatabase(store).Seed<IndexedArticles>(rows);
        await using var db = database.Open<IndexedArticles>();
        await db.Database.EnsureSearchIndexesAsync();
        return database;
    }

    /// <summary>A stemmer that joins many words.</summary>
    public static string Truncate(string word) => string.Concat(Letters(word).Take(4));

    public List<Article> NewArticles(int count, int firstId = 1) =>
        [.. Enumerable.Range(firstId, count).Select(NewArticle)];

    public string Text(int words) => string.Concat(Enumerable.Range(0, words)
        .Select(_ => Written(Word()) + Pick(Separators)));

    /// <param name="written">Texts from which it takes neighbouring words; those of the shared articles by default.</param>
    public Question NewQuestion(string?[]? written = null)
    {
        List<string> Neighbours(int most) => NaiveWords.Plain(written is null ? Pick([.. Articles]).Name : Pick(written)) is var all
            ? [.. all.Skip(_random.Next(Math.Max(0, all.Length - 1))).Take(most).DefaultIfEmpty(Word())]
            : [];
        var length = Pick(1, 1, 1, 2, 2, 2, 3, 3, 4, _random.Next(5, 16));
        var words = written is not null || _random.Next(2) == 0
            ? [.. Neighbours(length), .. Neighbours(1)[..Pick(0, 0, 1)]]
            : Enumerable.Range(0, length).Select(_ => Word()).ToList();
        string[] Group() => [.. new[] { string.Join(' ', words.Take(Pick(1, 1, 2))), Word(), string.Join(' ', Neighbours(Pick(1, 2))) }.DistinctBy(entry => string.Join(' ', NaiveWords.Plain(entry)))];
        var hasOperators = _random.Next(4) == 0;
        var text = string.Concat(words.Select((word, place) => (place == 0 ? "" : Pick(" ", " ", " ", " ", " ", "-", "")) + Written(Mistyped(word))));
        return new(hasOperators ? WithOperators(text, string.Join(' ', Neighbours(2))) : _random.Next(6) == 0 ? $"{text} {Letters(Word())[0]}" : text)
        {
            Weights = Pick<double[]>([2, 1, 1], [1, 1, 1], [0.1, 7, 1.5], [30, 0.5, 4], [3, 1, 0], [0, 0, 1]),
            Stemmer = _random.Next(5) == 0 ? Truncate : null,
            Synonyms = _random.Next(4) == 0 ? [.. new[] { Group(), Group() }.Where(group => group.Length > 1)] : [],
            StopWords = _random.Next(4) == 0 ? [NaiveWords.Plain(Pick([.. words]))[0], NaiveWords.Plain(Vocabulary[0])[0]] : [],
            HasPrefixes = _random.Next(6) > 0,
            HasTypos = _random.Next(6) > 0,
            HasInfixes = _random.Next(5) == 0,
            HasOperators = hasOperators,
            RequiresAll = words.Count < 4 && _random.Next(4) == 0,
            RequiresMost = _random.Next(4) == 0,
            Shops = _random.Next(2) == 0 ? null : Pick(1, 5, 40, 120, 190),
            Price = _random.Next(3) > 0 ? null : Pick(1, 10, 60, 95),
        };
    }

    private static string[] Letters(string text) => [.. text.EnumerateRunes().Select(rune => rune.ToString())];

    // A vowel sign cannot start a word.
    private static bool IsWord(string text) => text.Length > 0 && !"ािुั".Contains(text[0]);

    private T Pick<T>(params T[] values) => values[_random.Next(values.Length)];

    private string Word() => Vocabulary[(int)Math.Pow(Vocabulary.Length + 1, _random.NextDouble()) - 1];

    private string[] NewVocabulary()
    {
        string Spell(int script, int length) => string.Concat(_random.GetItems(Alphabets[script], length));
        var words = Enumerable.Range(0, 2_000).Select(_ => _random.Next(20) switch
        {
            < 4 => CommonStart + Spell(0, _random.Next(1, 6)),
            < 10 => Spell(0, _random.Next(2, 10)),
            10 => Spell(0, _random.Next(0, 6)) + Pick("1", "2", "12", "120", "1.2", "2,1", "210a", "a+", "b++", "d#"),
            11 => Pick("🍕", $"{(char)(0x4E00 + _random.Next(300))}", $"{(char)(0x4E00 + _random.Next(9))}{(char)(0x4E00 + _random.Next(9))}"),
            _ => Spell(_random.Next(1, Alphabets.Length), _random.Next(2, 9)),
        });
        var all = words.Where(IsWord)
            .SelectMany(word => char.IsAsciiLetter(word[^1]) && _random.Next(4) == 0 ? [word, $"{word}s"] : new[] { word }).ToList();

        // Some words are two of the commonest, written together.
        var common = all.Where(word => word.All(char.IsAsciiLetter)).Take(8).ToArray();
        return [.. all.SelectMany((word, rank) => rank % 40 == 39 ? [word, Pick(common) + Pick(common)] : new[] { word }).Distinct()];
    }

    private Article NewArticle(int id)
    {
        var article = new Article
        {
            Id = id,
            Name = Text(_random.Next(1, 5)),
            Body = _random.Next(8) == 0 ? null : Text(_random.Next(Pick(12, 12, 12, 40))),
            Note = _random.Next(2) == 0 ? null : Text(_random.Next(4)),
            Shop = _random.Next(200),
            Price = _random.Next(100),
            Brand = _random.Next(12),
        };
        article.Photos.AddRange(id % 10 == 0 ? [new() { Id = id }] : []);
        return article;
    }

    private string WithOperators(string text, string phrase) => Pick(
        $"\"{phrase}\"", $"\"{phrase}\" {text}", $"{text} -{Word()}", $"-{Word()} {text}", $"{text} -\"{phrase}\"", $"-{phrase.Replace(' ', '-')}", $"{text}\" - \"{Word()}");

    private string Written(string word) => _random.Next(8) switch
    {
        0 => word.ToUpperInvariant(),
        1 => word.Replace('a', 'ä').Replace('n', 'ñ').Replace('α', 'ά').Replace('е', 'ё').Replace('σ', 'ς'),
        2 => word.Replace("o", "o\u0301").Replace('ι', 'ί').Replace('и', 'й'),
        _ => word,
    };

    private string Mistyped(string word)
    {
        var letters = Letters(word).ToList();
        switch (_random.Next(16))
        {
            case 0 or 1:
                return string.Concat(letters.Take(_random.Next(2, 6)));
            case 6 when letters.Count > 3 && IsWord(letters[2]):
                return string.Concat([.. letters[..2], Pick(" ", "-", "'"), .. letters[2..]]);
            case 7 when letters.Count > 4 && IsWord(letters[1]):
                return string.Concat(letters[1..]);
            case 2:
                return char.IsAscii(word[0]) ? Pick(CommonStart, $"{word}s") : word;
            case 3 or 4 or 5:
                for (var edits = Pick(1, 1, 2); edits > 0 && letters.Count > 2; edits--)
                {
                    var (at, other) = (_random.Next(letters.Count - 1), Pick([.. letters]));
                    string[] pair = Pick<string[]>(
                        [letters[at + 1], letters[at]],
                        [letters[at]],
                        [letters[at], other],
                        [letters[at], other, letters[at + 1]]);
                    letters = [.. letters[..at], .. pair, .. letters[(at + 2)..]];
                }

                return IsWord(letters[0]) ? string.Concat(letters) : word;
            default:
                return word;
        }
    }
}
