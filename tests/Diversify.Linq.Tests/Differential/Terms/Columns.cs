using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Diversify.Linq.Tests.Differential;

/// <summary>Every column that a case can read, with its meaning. Null is a missing value.</summary>
internal static class Columns
{
    public static readonly Term<double?>[] Numbers =
    [
        Number(x => x.Rooms, x => x.Rooms),
        Number(x => x.Floor, x => x.Floor),
        Number(x => x.Views, x => x.Views),
        Number(x => x.Width, x => x.Width),
        Number(x => x.Rating, x => x.Rating),
        Number(x => x.Noise, x => x.Noise),
        Number(x => x.Fee, x => (double)x.Fee),
        Number(x => x.Tax, x => (double?)x.Tax),
        Number(x => x.Price, x => (double)x.Price),
        Number(x => x.Deposit, x => (double?)x.Deposit),
        Number(x => x.Year, x => x.Year),
        Number(x => ((int)x.Grade), x => (int)x.Grade),
        Number(x => x.Box.Depth, x => x.Box.Depth),
        Number(x => x.Seal.Cost, x => (double)x.Seal.Cost),
        Number(x => x.Maker.Stars, x => x.Maker?.Stars),
        Number(x => x.Parts.Count, x => x.Parts.Count),
        Number(x => x.Parts.Sum(p => p.Cost), x => (double)x.Parts.Sum(p => p.Cost)),
        Number(x => x.Parts.Max(p => (decimal?)p.Cost), x => x.Parts.Max(p => (double?)p.Cost)),
        Number(x => x.Parts.Average(p => p.Weight), x => x.Parts.Average(p => (int?)p.Weight)),
    ];

    /// <summary>Meanings are counted in <see cref="Unit"/>s from the first day, or from zero.</summary>
    public static readonly Term<double?>[] Times =
    [
        Number(x => x.Listed, x => (x.Listed - Rows.FirstDay).TotalDays),
        Number(x => x.Sold, x => (x.Sold - Rows.FirstDay)?.TotalDays),
        Number(x => (x.Sold ?? x.Listed), x => ((x.Sold ?? x.Listed) - Rows.FirstDay).TotalDays),
        Number(x => x.Built, x => (x.Built.ToDateTime(default) - Rows.FirstDay).TotalDays),
        Number(x => x.Wait, x => x.Wait.TotalHours),
    ];

    public static readonly Term<object?>[] Categories =
    [
        Category(x => x.City, x => x.City),
        Category(x => x.City ?? "Oslo", x => x.City ?? "Oslo"),
        Category(x => x.Flag ? x.City : "Rome", x => x.Flag ? x.City : "Rome"),
        Category(x => x.Grade, x => x.Grade),
        Category(x => (int)x.Grade, x => (int)x.Grade),
        Category(x => x.Rooms, x => x.Rooms),
        Category(x => x.Floor, x => x.Floor),
        Category(x => x.Year, x => x.Year),
        Category(x => x.Year % 3, x => x.Year % 3),
        Category(x => x.Box.Depth, x => x.Box.Depth),
        Category(x => x.Maker.Country, x => x.Maker?.Country),
        Category(x => x.Parts.Count, x => x.Parts.Count),
    ];

    /// <summary>The columns of the text index.</summary>
    public static readonly Term<object?>[] Indexed =
        [Category(x => x.Title, x => x.Title), Category(x => x.City, x => x.City)];

    /// <summary>Its fields in related rows.</summary>
    public static readonly Term<object?>[] Related =
    [
        Category(x => x.Maker.Country, x => x.Maker?.Country),
        Category(x => x.Parts.Select(p => p.Label), x => x.Parts.Select(p => p.Label).ToArray()),
    ];

    public static readonly Term<object?>[] Texts =
    [
        .. Indexed,
        Category(
            x => (x.City ?? "") + (x.Flag ? " old town" : " town") + (x.Rooms > 2 ? " big old" : ""),
            x => x.City + (x.Flag ? " old town" : " town") + (x.Rooms > 2 ? " big old" : "")),
    ];

    /// <summary>The categories, and values that have no plain name as a term of Explore.</summary>
    public static readonly Term<object?>[] Keys =
    [
        .. Categories,
        Category(x => x.Flag, x => x.Flag),
        Category(x => x.Built, x => x.Built),
        Category(x => x.Deposit ?? 2, x => x.Deposit ?? 2),
        Category(x => new { x.City, x.Flag }, x => (x.City, x.Flag)),
    ];

    /// <summary>Conditions that hold or not, and do not miss by a distance.</summary>
    public static readonly Term<bool>[] Facts =
    [
        Fact(x => x.Flag, x => x.Flag),
        Fact(x => !x.Flag, x => !x.Flag),
        Fact(x => x.City == "Lima", x => x.City == "Lima"),
        Fact(x => x.City != "Oslo", x => x.City != "Oslo"),
        Fact(x => x.Grade == Grade.Good, x => x.Grade == Grade.Good),
        Fact(x => x.Deposit == null, x => x.Deposit == null),
        Fact(x => x.Maker.Country == "Peru", x => x.Maker?.Country == "Peru"),
        Fact(x => x.Parts.Any(p => p.Cost > 1), x => x.Parts.Exists(p => p.Cost > 1)),
    ];

    public static TimeSpan Unit(Type time) => time == typeof(TimeSpan) ? TimeSpan.FromHours(1) : TimeSpan.FromDays(1);

    public static object TimeAt(Type time, int units) =>
        time == typeof(TimeSpan) ? TimeSpan.FromHours(units)
        : time == typeof(DateOnly) ? DateOnly.FromDateTime(Rows.FirstDay.AddDays(units))
        : Rows.FirstDay.AddDays(units);

    private static Term<double?> Number<TValue>(
        Expression<Func<Item, TValue>> column,
        Func<Item, double?> meaning,
        [CallerArgumentExpression(nameof(column))] string text = "") => Term.Of(column, meaning, text);

    private static Term<object?> Category<TValue>(
        Expression<Func<Item, TValue>> column,
        Func<Item, object?> meaning,
        [CallerArgumentExpression(nameof(column))] string text = "") => Term.Of(column, meaning, text);

    private static Term<bool> Fact(
        Expression<Func<Item, bool>> column,
        Func<Item, bool> meaning,
        [CallerArgumentExpression(nameof(column))] string text = "") => Term.Of(column, meaning, text);
}
