using System.Collections.Frozen;
using System.Text.RegularExpressions;
using Playground.Csv;

namespace Playground.Tables;

/// <summary>Recognises a column whose values name the rows and say nothing about them.</summary>
internal static partial class Identifiers
{
    private static readonly FrozenSet<string> Sure = Words.Set(
        """
        id uid uuid guid pk identifier identifiant identificador identificativo identificatie identificación
        identification identifikator identyfikator kennung azonosító tunnus kimlik sku isbn ean gtin идентификатор ид
        """);

    // These also name measures and categories, so the values must all differ.
    private static readonly FrozenSet<string> Codes = Words.Set(
        """
        code codigo código codice cod kod kode kód key clave chiave ref reference référence serial matricule
        matrícula код
        """);

    // At the start of a name these often count something: "No. of rooms", "Número de hijos".
    private static readonly FrozenSet<string> Numbers =
        Words.Set("# № n° nº no nr nro num number numero número numéro numer číslo номер");

    private static readonly FrozenSet<string> Years = Words.Set("year jahr année año ano anno jaar rok год 年");

    public static bool Match(Column column, List<object> present, int distinct, int rows)
    {
        if (column.Kind is not (ColumnKind.Number or ColumnKind.Category) || distinct < 2
            || present.Any(value => value is double number && !double.IsInteger(number)))
        {
            return false;
        }

        var words = Words.Of(column.Name);
        return words.Any(word => Sure.Contains(word) || Joined().IsMatch(word)) ? distinct * 3 > rows
            : (distinct == rows && (!column.IsOrdered || (CountsUp(present) && !words.Any(Years.Contains))))
                || (column.IsOrdered && distinct == present.Count && distinct * 3 > rows
                    && IsNamedAsNumber(words, present));
    }

    private static bool IsNamedAsNumber(string[] words, List<object> values) => words switch
    {
        [] => false,
        ["index" or "idx" or "row"] => true,
        [.., var last] when Numbers.Contains(last) => true,
        _ when words.Contains("of") || words.Contains("price") => false,
        ["numéro" or "номер" or "№" or "n°", ..] => true,
        _ => words.Any(word => Codes.Contains(word) || JoinedNumber().IsMatch(word))
            || (Numbers.Contains(words[0]) && AreEquallyLong(values)),
    };

    private static bool AreEquallyLong(List<object> values) =>
        values.Select(value => Values.Text(value).Length).Distinct().ToList() is [> 3];

    private static bool CountsUp(List<object> values) =>
        values.Zip(values.Skip(1)).All(pair => (double)pair.Second - (double)pair.First == 1);

    // "Paid" and "humid" end the same way, so the first half must be known.
    [GeneratedRegex(
        "^(user|customer|cust|client|order|product|item|station|row|record|object|account|employee|emp|member"
        + "|person|patient|student|store|site|geo|case|movie)id$|(编号|編號|番号|번호|kennung)$")]
    private static partial Regex Joined();

    [GeneratedRegex("(nummer|schlüssel|kennziffer|[a-z]{4}nr|[a-z]{3}code|コード|代码|序号)$")]
    private static partial Regex JoinedNumber();
}
