using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace Playground.Csv;

/// <summary>Tells from a column's name that its digits label rows, and measure nothing.</summary>
internal static partial class CodeNames
{
    private static readonly FrozenSet<string> Sure = Words.Set(
        "sku ean gtin upc isbn asin mpn barcode barcodes barres barras strichcode штрихкод artikelnummer артикул "
        + "zip zipcode postcode postalcode plz postleitzahl cep");

    private static readonly FrozenSet<string> Identifiers = Words.Set(
        """
        id uid uuid guid pk identifier identifiant identificador identificativo identificatie identificación
        identification identifikator identyfikator kennung azonosító tunnus kimlik идентификатор ид
        """);

    // These also name measures and categories, so the values must seldom repeat.
    private static readonly FrozenSet<string> Codes = Words.Set(
        """
        code codigo código codice cod kod kode kód key clave chiave ref réf reference référence referencia serial matricule
        matrícula код phone téléphone telefon
        """);

    // At the start of a name these often count something: "No. of rooms", "Número de hijos".
    private static readonly FrozenSet<string> Numbers = Words.Set("# № n° nº no nr nro num number numero número numéro numer číslo номер");

    private static readonly FrozenSet<string> Measures = Words.Set(
        "of per par price prix preis precio cost stock count qty quantity weight length date time timestamp");

    /// <summary>Whether the column holds codes whatever they look like, as a barcode or a postal code does.</summary>
    public static bool IsSure(string name) => Words.Of(name) is var words && !words.Any(Measures.Contains) && (words.Any(Sure.Contains)
        || words is ["ref" or "réf" or "reference" or "référence" or "referencia"] || (words.Contains("postal") && words.Any(Codes.Contains)));

    public static bool IsIdentifier(string name) => Words.Of(name).Any(word => Identifiers.Contains(word) || Joined().IsMatch(word));

    /// <summary>Whether whole numbers that seldom repeat are codes, by name or by a barcode's length. A bare "Id" stays a number, by which rows can be ordered.</summary>
    public static bool IsLikely(string name, int commonLength) => Words.Of(name) switch
    {
        [] or ["id" or "#" or "№" or "no" or "nr"] => false,
        [.., var last] when Numbers.Contains(last) => true,
        var words when words.Any(Measures.Contains) => false,
        ["numéro" or "номер" or "№" or "n°", ..] => true,
        var words => IsIdentifier(name) || words.Any(word => Codes.Contains(word) || JoinedNumber().IsMatch(word))
            || (Numbers.Contains(words[0]) && commonLength > 3) || commonLength >= 12,
    };

    // "Paid" and "humid" end the same way, so the first half must be known.
    [GeneratedRegex(
        "^(user|customer|cust|client|order|product|item|station|row|record|object|account|employee|emp|member"
        + "|person|patient|student|store|site|geo|case|movie)id$|(编号|編號|番号|번호|kennung)$")]
    private static partial Regex Joined();

    [GeneratedRegex("(nummer|schlüssel|kennziffer|[a-z]{4}nr|[a-z]{3}code|コード|代码|序号)$")]
    private static partial Regex JoinedNumber();
}
