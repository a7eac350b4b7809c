using System.Text.RegularExpressions;

namespace Playground.Tests;

/// <summary>The Tate artworks, read without the playground, to check its answers against.</summary>
internal sealed record Artwork(string Artist, string Title, string Medium, int Year)
{
    public static readonly List<Artwork> All = DataFiles.ReadCsv(
        Path.Combine(AppContext.BaseDirectory, "tate_artworks.csv"),
        row => new Artwork(
            row.GetField("Artist"), row.GetField("Title"), row.GetField("Medium"), row.GetField<int>("Year")));

    /// <summary>Those with a word that starts with these letters.</summary>
    public static List<Artwork> With(string start) =>
        All.FindAll(work => Regex.IsMatch($"{work.Artist} {work.Title} {work.Medium}", $@"(?i)\b{start}"));
}
