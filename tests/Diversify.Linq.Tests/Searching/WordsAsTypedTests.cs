using System.Collections.Concurrent;

namespace Diversify.Linq.Tests.Searching;

/// <summary>
/// What people type, and what they expect. Rows are parted by a semicolon, and a title from its body by two slashes. Each
/// case runs on its own rows as a list, and as one shop among the others and some thousand rows more on each kind of index.
/// </summary>
public class WordsAsTypedTests
{
    private static readonly TextSearch<Article> Fields = TextSearch.For<Article>().Field(a => a.Name, weight: 2).Field(a => a.Body);
    private static readonly TextSearch<Article> All = Fields.RequireAllWords();
    private static readonly ConcurrentDictionary<Store, Lazy<Task<TestDatabase>>> Databases = new();

    /// <summary>The rows that are expected come first. An ellipsis lets others follow.</summary>
    private static readonly Case[] Cases =
    [
        new("Night Owl lamp; Desk lamp; Owl cushion", "nightowl", "1"),
        new("Paint brush; Tooth whitener; Toothbrush holder", "tooth brush", "3 …"),
        new("Paint brush; Toothbrush holder", "tooth brushes", "2", All),
        new("Drill KX-300; Drill KX-450; Sander PL-450", "kx450", "2"),
        new("Drill KX-300; Drill KX450; Sander PL-450", "kx-450", "2", All),
        new("Drill KX-300; Drill KX-450; Sander PL-450", "kx45", "2"),
        new("Drill KX-450; Drill KX1450; Drill KX450", "450", "1 3"),
        new("Card SDC4 8GB SP; Card SDC4 4GB", "sdc48gbsp", "1"),
        new("Turntable PSLX350H; Turntable PSLX250H", "lx350h", "1"),
        new("Turntable PSLX350H; Turntable PSLX250H", "ps lx 350 h", "1", All),
        new("Bottle 500ml; Jug 750 ml", "500 ml", "1 …"),
        new("Bottle 500 ml; Jug 750ml", "500ml", "1"),
        new("U.F.O. sightings; Bird sightings", "ufo", "1"),
        new("They're here; Over the hill", "theyre", "1"),
        new("Mens boots; Kids sandals", "men's boots", "1", All),
        new("Men's boots; Baker's yeast; Kids sandals", "men's", "1"),
        new("мʼята; ромашка", "м'ята", "1", All),
        new("Billet d'avion; Un avion; Un train", "l'avion", "2 1"),
        new("L'avion; Le train", "avion", "1"),
        new("C# developer; C++ developer; C developer; Java developer", "c++", "2"),
        new("C# developer; C++ developer; C developer; Java developer", "c", "3 1 2"),
        new("Disney+ card; Netflix card", "disney card", "1", All),
        new("Soundbar 5.1; Cable 1.5 m; Cable 3 m", "1.5", "2"),
        new("Kabel 1,5 m; Kabel 15 m", "1.5m", "1"),
        new("12 inch ruler; 1/2 inch pipe; ½ cup", "1/2", "3 2"),
        new("12 inch ruler; 1/2 inch pipe; ½ cup", "12", "1"),
        new("Phone 64GB; Phone 640; Phone 128GB", "64 phone", "1", All),
        new("커피를 마셨다; 커피 한잔", "커피 마셨다", "1", All),
        new("무선이어폰; 스피커", "이어폰", "1"),
        new("WiFi router; Cable", "wlan", "1", Fields.WithSynonyms("wi-fi", "wlan")),
        new("WLAN router; Cable", "wifi", "1", Fields.WithSynonyms("wi-fi", "wlan")),
        new("Friday 🍕 night; Monday meeting; Sunday walk", "🍕", "1"),
        new("Bœuf bourguignon; Poulet rôti", "boeuf", "1"),
        new("Ægir ale; Pale ale", "aegir", "1"),
        new("Alte Mühle; Muehle am Bach; Neue Brücke", "muehle", "1 2"),
        new("Alte Mühle; Muehle am Bach; Neue Brücke", "mühle", "1 2"),
        new("كتـــاب جديد; قلم أزرق", "كتاب", "1"),
        new("کیک شکلاتی; نان تازه", "كيك", "1"),
        new("تقرير ٢٠١٩; تقرير ٢٠٢١", "2019", "1"),
        new("青森のりんごを買う; 愛媛のみかんを買う", "りんご", "1"),
        new("うちのねこ; うちのいぬ", "ねこ", "1"),
        new("デジタルカメラ; テレビ", "カメラ", "1"),
        new("ร้านกาแฟใกล้บ้าน; ร้านหนังสือ; การบ้าน", "กาแฟ", "1"),
        new("ຮ້ານກາເຟໃກ້ບ້ານ; ຮ້ານປຶ້ມ", "ກາເຟ", "1"),
        new("Kaffeemaschine; Toaster", "maschine", "1", Fields.WithInfixes()),
        new("Kaffeemaschine; Toaster", "maschine", ""),
        new("奶牛; 新鲜牛奶; 绿茶", "牛奶", "2 1", All),
        new("\u2F08\u2F1D; 绿茶", "人口", "1"),
        new("Chocolate milk; Milk chocolate; Oat milk", "milk chocolate", "2 1 3"),
        new("Chocolate dark milk; Milk dark chocolate", "milk chocolate", "2 1"),
        new("New shoes; New York, New Jersey; Evening news from the coast", "news", "3 …"),
        new("Carpet // Carpet care for carpets; Car // Red, four doors; Bicycle // Blue, ten gears", "car", "2 1"),
        new("Mugs mugs mugs mugs mugs mugs; Mug of one two three four", "mug", "2 1"),
        new("gitg // git repository viewer for git; git // fast, scalable revision control; git-svn // git and svn", "git", "2 …"),
        new(
            "Kettle // Kettle with a steel lid; Red kettle with a whistle and a long handle // Boils two litres; Red mug // Holds tea; "
            + "Red pan // Fries eggs; Red bowl // Holds soup",
            "red kettle",
            "2 …"),
        new("Refrigerator; Freezer", "refirge", "1"),
        new("Mel; Smells like teen spirit", "smel", "2 1"),
        new("O'Casey; Opie", "o'c", "1"),
        new("Card 16GB; Card 8GB", "card 16 g", "1", All),
        new("Wing; Wheel", "wnigs", "1"),
        new("Desk lamp; Desk chair", "desk la", "1", All),
        new("Desk lamp; Desk chair", "desk c", "2", All),
        new("Tea cup; Plate", "mugs", "1", Fields.WithSynonyms("mug", "cup")),
        new("Sofa; Table", "coutch", "1", Fields.WithSynonyms("sofa", "couch")),
        new("Old television sets; Set of television stands", "tv", "1", Fields.WithSynonyms("tv", "television set")),
        new("Small TV; Small radio", "small television set", "1", All.WithSynonyms("tv", "television set")),
        new("Guns N' Roses; Roses and tulips", "guns and roses", "1", All.WithStopWords("and", "the")),
        new("The Who; Beatles", "the who", "1", Fields.WithStopWords("who", "the")),
        new("Red steel kettle; Red mug; Steel kettle", "red steel whistling kettle", "1", Fields.RequireMostWords()),
        new("Red wine glass; Wine, red; Red wines", "\"red wine\"", "1", Fields.WithOperators()),
        new("Desk lamp; Floor lamp; Desktop lamp", "lamp -desk", "2 3", Fields.WithOperators()),
        new("Desk lamp; Floor lamp; Lamp desk", "-\"desk lamp\"", "2 3", Fields.WithOperators()),
        new("Monitor 27 KX-450; Monitor 32", "27\" - monitor \"kx-450", "1", All.WithOperators()),
        new("Write to ann@example.org; Write to bob@example.com", "ann@example.org", "1", All),
        new("Große Straße; Kleine Gasse", "STRASSE", "1"),
        new("İstanbul; Ankara", "ıstanbul", "1"),
        new("Co\u00ADoperate with Sony™; Compete", "cooperate sony", "1", All),
    ];

    private static readonly Case[] Suggestions =
    [
        new("Bottle 500ml; Jug 750 ml", "500 ml", null),
        new("USB3.0 hub; Cable", "usb 3", null),
        new("Don't panic; Picnic basket", "dont panic", null),
        new("Doesn't matter; Picnic basket", "deosnt matter", "doesn't matter"),
        new("чайник электрический; утюг", "чайнек", "чайник"),
        new("Crème brûlée; Crème fraîche; Creme egg", "CRIME brulle!", "crème brûlée!"),
        new("Ο ΛΌΓΟΣ; Η ΠΌΛΗ", "λογασ", "λόγος"),
        new("Refrigerator; Freezer", "refirge", "refrigerator"),
    ];

    private static readonly Case[] Completions =
    [
        new("Desk lamp; Desk ladder; Lamp for a desk; Lantern; Desk chair", "Desk la", "Desk lamp; Desk ladder"),
        new("Café Noir; Cable; Café crème; Wi-Fi", "c", "café; cable; crème"),
        new("Wi-Fi router; Mühle", "wif", "wi-fi"),
        new("Mühle; Muesli", "mu", "mühle; muesli"),
        new("Desk lamp; Desk chair", "sofa la", ""),
    ];

    public static TheoryData<Store> Sources => [Store.List, Store.Sqlite, Store.PostgreSql];

    [Theory, MemberData(nameof(Sources))]
    public async Task The_right_rows_come_in_the_right_order(Store store) => await CheckAsync(store, Cases, async (rows, each) =>
    {
        var matches = rows.Search(each.Typed, each.Fields);
        var found = (await matches.Take(10).ToListAsync()).ConvertAll(row => row.Item.Price);
        var count = await matches.CountAsync();
        return count != found.Count ? $"{found.Count} rows counted as {count}" : each.Expected.EndsWith('…') ? $"{found.FirstOrDefault()} …" : string.Join(' ', found);
    });

    [Theory, MemberData(nameof(Sources))]
    public async Task A_suggestion_is_spelt_as_the_rows_do(Store store) =>
        await CheckAsync(store, Suggestions, (rows, each) => rows.SuggestAsync(each.Typed, each.Fields));

    [Theory, MemberData(nameof(Sources))]
    public async Task Completions_hold_the_other_words_and_the_commonest_come_first(Store store) =>
        await CheckAsync(store, Completions, async (rows, each) => string.Join("; ", await rows.CompleteAsync(each.Typed, each.Fields)));

    [Fact]
    public async Task A_highlighter_marks_only_what_its_search_matched()
    {
        const string body = "A warm coat for winter";
        var rows = new Case($"Boat cover // {body}; Tent // Sleeps two", "", null).Articles(0).AsQueryable();

        Assert.Empty((await rows.HighlighterAsync("boat", Fields)).Highlight(body));
        Assert.Equal([7..11], (await rows.Where(row => row.Price == 2).HighlighterAsync("boat", Fields)).Highlight(body));
        Assert.Equal([7..11], (await rows.HighlighterAsync("for coat", Fields.WithStopWords("for"))).Highlight(body));
        Assert.Empty((await rows.HighlighterAsync(null, Fields)).Highlight(body));
    }

    [Fact]
    public async Task A_snippet_cuts_an_address_that_it_cannot_show_whole()
    {
        const string body = "Our long intro goes here and on. See https://example.com/products/lamp/blue-large for more";
        var highlighter = await new Case($"Light // {body}", "", null).Articles(0).AsQueryable().HighlighterAsync("lamp", Fields);

        Assert.Contains("lamp", body[highlighter.Snippet(body, 30)]);
    }

    private static IEnumerable<Case> Every() => [.. Cases, .. Suggestions, .. Completions];

    private static async Task CheckAsync(Store store, Case[] cases, Func<IQueryable<Article>, Case, Task<string?>> answer)
    {
        var database = store == Store.List ? null : await Databases.GetOrAdd(store, _ => new(() => Corpus.CreateAsync(
            store, [.. Every().SelectMany((each, place) => each.Articles(place)), .. new Corpus(11).NewArticles(2_000)]))).Value;
        await using PlainArticles? byText = database?.Open<IndexedArticles>(), inMemory = database?.Open<MemoryArticles>();
        await CheckAsync(byText, cases, answer);
        if (inMemory is not null)
        {
            await inMemory.Database.EnsureSearchIndexesAsync();
            await MemoryIndexing.ServedQueries.AllAsync(() => CheckAsync(inMemory, cases, answer));
        }
    }

    private static async Task<int> CheckAsync(PlainArticles? db, Case[] cases, Func<IQueryable<Article>, Case, Task<string?>> answer)
    {
        var answers = new List<(string, string?)>();
        foreach (var each in cases)
        {
            var shop = 1_000 + Every().ToList().IndexOf(each);
            answers.Add((each.Typed, await answer(db?.Articles.Where(row => row.Shop == shop) ?? each.Articles(0).AsQueryable(), each)));
        }

        Assert.Empty(answers.Zip(cases).Where(pair => pair.First.Item2 != pair.Second.Expected).Select(pair => $"{pair.First}, not {pair.Second.Expected}"));
        return answers.Count;
    }

    private sealed record Case(string Rows, string Typed, string? Expected, TextSearch<Article>? Options = null)
    {
        public TextSearch<Article> Fields => Options ?? WordsAsTypedTests.Fields;

        /// <summary>Each has its number as its price.</summary>
        public List<Article> Articles(int place) => [.. Rows.Split("; ").Select(row => row.Split(" // ")).Select((cells, number) => new Article
        {
            Id = 10_000 + (10 * place) + number,
            Shop = 1_000 + place,
            Price = number + 1,
            Name = cells[0],
            Body = cells.ElementAtOrDefault(1),
        })];
    }
}
