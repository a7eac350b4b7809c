using Playground.Queries;
using Playground.Tables;

namespace Playground.Views;

/// <summary>What a search by example and its heat map have in common: the examples, and how rows are scored against them.</summary>
internal abstract record ExampleSettings
{
    public int[] Examples { get; init; } = [];

    public int[] CounterExamples { get; init; } = [];

    public ExampleScoring Scoring { get; init; }

    /// <summary>The two plotted columns, if rows are to be compared on those alone.</summary>
    public string[]? Plane { get; init; }

    public SimilaritySettings Similarity { get; init; } = [];

    protected Column[]? PlaneOf(Table table) =>
        Plane?.Select(property => table.Find(property, "onPlane")).ToArray() switch
        {
            null => null,
            [{ IsOrdered: true }, { IsOrdered: true }] and var columns => columns,
            _ => throw new SettingException("onPlane", "Plot two columns of numbers or dates, or compare on all columns."),
        };

    protected async Task<(List<T> Examples, List<T> CounterExamples, Coded<Similarity<T>> Alike)> LoadAsync<T>(Search<T> search)
        where T : NumberedRow, new()
    {
        Settings.CheckList(Examples, "examples", ifEmpty: "Click a point, or add a row by its number.");
        Settings.CheckList(CounterExamples, "counterExamples");
        SettingException.ThrowIf(
            Examples.Intersect(CounterExamples).Any(), "counterExamples", "A row cannot be both an example and a counter-example.");
        var alike = PlaneOf(search.Table) is { } plane ? Similarity.BuildOver<T>(search.Table, plane) : Similarity.Build<T>(search.Table);
        return (await search.LoadAsync(Examples, "examples"), await search.LoadAsync(CounterExamples, "counterExamples"), alike);
    }
}
