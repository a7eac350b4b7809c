using System.Globalization;

namespace Playground.Csv;

/// <summary>Tells a line of years, dates or steps that name columns from a row of values.</summary>
internal sealed class NumberedHeader(Record line, IReadOnlyList<Record> below, IReadOnlyList<int> valueColumns)
{
    private static readonly string[] Periods = ["yyyy", "yyyyMM", "yyyy.MM", "MM.yyyy", "yyyyMMdd"];
    private readonly int[] _columns = [.. valueColumns.Where(column => !Cells.IsBlank(line[column]))];

    /// <summary>Whether each name is a date or a period, they differ, and the columns hold something else.</summary>
    public bool NamesPeriods =>
        _columns.Length > 1 && _columns.All(IsPeriodAboveOthers)
        && _columns.DistinctBy(column => line[column]).Count() == _columns.Length
        && (_columns.All(column => Cells.IsDate(line[column])) || IsMonotonic(Steps(line)));

    /// <summary>Whether the names could be periods or the steps of a scale, where the rows are not.</summary>
    public bool MayNameColumns =>
        NamesPeriods || CountsUp || IsScale || (HasLabel && (HasRoundYears || _columns.All(IsPeriodAboveOthers)));

    private bool HasLabel =>
        Enumerable.Range(0, line.Cells.Length).Except(valueColumns).ToList() is [_, ..] labels
        && !labels.Any(column => line[column].Length > 0 && below.Any(record => record[column] == line[column]));

    /// <summary>2021, 2022, 2023 or 0, 1, 2, whatever stands below them.</summary>
    private bool CountsUp =>
        Steps(line) is [_, ..] steps && steps.All(step => step == 1)
        && Number(line[_columns[0]]) is var first && (first == 0 ? steps.Length > 1 : first is > 1800 and < 2200);

    /// <summary>1990, 2000, 2010: unlikely as a row, even above numbers of that size.</summary>
    private bool HasRoundYears =>
        _columns.Length > 2 && IsMonotonic(Steps(line))
        && _columns.All(column => IsPeriod(line[column]) && Number(line[column]) % 5 == 0);

    /// <summary>Even or rising steps, which the rows do not take. With no label it takes more.</summary>
    private bool IsScale => Steps(line) is var steps && IsMonotonic(steps) && (IsEven(steps)
        ? steps.Length >= (HasLabel ? 2 : 4) && below.Count(record => IsEven(Steps(record))) * 2 < below.Count
        : HasLabel && steps is [> 0, _, _, ..] && below.Count(record => IsMonotonic(Steps(record))) * 4 < below.Count);

    private static bool IsMonotonic(double[] steps) =>
        steps.Length > 0 && (steps.All(step => step > 0) || steps.All(step => step < 0));

    private static bool IsEven(double[] steps) => steps.All(step => Math.Abs(step - steps[0]) < 1e-9);

    /// <summary>2024, 2024 est, 202401, 2024.01, 01.2024 or 20240131.</summary>
    private static bool IsPeriod(string cell) =>
        DateTime.TryParseExact(cell.Split(' ')[0], Periods, CultureInfo.InvariantCulture, default, out var date)
        && date.Year is > 1800 and < 2200;

    private static double Number(string cell) => Cells.ReadNumber(cell) ?? double.NaN;

    private double[] Steps(Record record) =>
        [.. _columns.Zip(_columns.Skip(1), (left, right) => Number(record[right]) - Number(record[left]))];

    private bool IsPeriodAboveOthers(int column) => Cells.IsDate(line[column])
        ? !below.Any(record => Cells.IsDate(record[column]))
        : IsPeriod(line[column]) && below.Count(record => Resembles(record[column], line[column])) * 2 < below.Count;

    // A rent of 1950 above rents of 1200 is no year.
    private static bool Resembles(string cell, string period) =>
        cell.Length == period.Length && Number(cell) / Number(period) is > 0.4 and < 5;
}
