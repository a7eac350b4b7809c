using Diversify.Linq.Text;

namespace Diversify.Linq.Core.Tests.Text;

public class EnglishPluralsTests
{
    [Fact]
    public void Regular_plurals_join_their_singulars() => Assert.All(
        Pairs("""
            lamp/lamps car/cars key/keys toy/toys battery/batteries fly/flies movie/movies cookie/cookies tie/ties
            box/boxes axe/axes glass/glasses dress/dresses watch/watches cache/caches brush/brushes shoe/shoes toe/toes
            tomato/tomatoes photo/photos case/cases house/houses size/sizes buzz/buzzes waltz/waltzes idea/ideas
            tree/trees glove/gloves use/uses fuse/fuses bus/buses virus/viruses menu/menus ski/skis taxi/taxis tv/tvs
            """),
        pair => Assert.Equal(EnglishPlurals.Stem(pair[0]), EnglishPlurals.Stem(pair[1])));

    [Fact]
    public void Other_words_stay_apart() => Assert.All(
        Pairs("""
            a/as i/is hi/his ha/has ga/gas can/cane plan/planes rat/rates bras/brass prince/princess the/these
            status/statue plea/please ten/tense walk/walking
            """),
        pair => Assert.NotEqual(EnglishPlurals.Stem(pair[0]), EnglishPlurals.Stem(pair[1])));

    private static IEnumerable<string[]> Pairs(string text) =>
        text.Split((char[])null, StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('/'));
}
