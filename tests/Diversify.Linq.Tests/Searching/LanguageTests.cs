using Manual.Languages;

namespace Diversify.Linq.Tests.Searching;

/// <summary>The manual's recipe. Typos and prefixes are off, so that only stems and stop words can do the work.</summary>
public class LanguageTests
{
    private static readonly TextSearch<Article> Plain =
        TextSearch.For<Article>().Field(a => a.Name).WithoutTypos().WithoutPrefixes().RequireAllWords();

    private static readonly (TextSearch<Article> Fields, string Row, string Typed)[] Cases =
    [
        (Plain.InFrench(), "Chevaux de bois", "le cheval en bois"),
        (Plain.InFrench(), "Chaises pliées", "chaise plier"),
        (Plain.InFrench(), "Crème glacée", "les cremes glacés"),
        (Plain.InFrench(), "Huile d'olive", "de l'huile d’olives"),
        (Plain.InFrench(), "Première qualité", "premiers qualites"),
        (Plain.InFrench(), "Un avion", "l'avion"),
        (Plain.InGerman(), "Häuser am See", "das Haus an dem See"),
        (Plain.InGerman(), "Rote Stühle", "roter Stuhl"),
        (Plain.InGerman(), "Rote Stühle", "rote stuehlen"),
        (Plain.InGerman(), "Kaffeemaschine", "Maschine für Kaffee"),
        (Plain.InSpanish(), "Canciones de niños", "la canción del niño"),
        (Plain.InSpanish(), "Información pública", "informaciones publicas"),
        (Plain.InSpanish(), "Baterías y luces rojas", "bateria con luces rojo"),
    ];

    [Theory, InlineData(Store.List), InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task The_recipe_joins_inflections_and_skips_stop_words(Store store)
    {
        List<Article> all =
            [.. Cases.Select((each, place) => new Article { Id = 5_000 + place, Name = each.Row }), .. new Corpus(12).NewArticles(500)];
        await using var db = store == Store.List ? null : (await Corpus.CreateAsync(store, all)).Open<IndexedArticles>();
        var rows = db?.Articles ?? all.AsQueryable();

        Assert.All(Cases, each => Assert.Equal([each.Row], rows.Search(each.Typed, each.Fields).Select(row => row.Item.Name).AsEnumerable().Distinct()));
        Assert.All(Cases.Where(each => each.Typed != "l'avion"), each => Assert.Empty(rows.Search(each.Typed, Plain)));
    }
}
