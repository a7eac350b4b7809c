using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace Playground.Csv;

/// <summary>Tells the signs, codes and abbreviations of money from other text beside a number.</summary>
internal static partial class Currencies
{
    // ISO 4217, and a few codes that older or informal tables use.
    private static readonly FrozenSet<string> Codes = Words.Set(
        """
        AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF
        CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG
        HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA
        MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD
        RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX
        USD UYU UZS VED VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG
        ATS BTC CNH DEM ESP FRF HRK ITL NLG RMB SLL ZWL
        """);

    private static readonly FrozenSet<string> Abbreviations = Words.Set(
        """
        kr Kr Dkr Nkr Skr Fr fr SFr Sfr Rs Rp R RM Tk Ksh KSh zł Kč Ft lei Lei kn KM TL DM S/ Bs Gs CFA FCFA Dh Dhs
        лв руб р грн дин 円 元 원 đ บาท د.إ ر.س eur usd gbp chf
        """);

    public static bool Contains(string unit) =>
        Sign().IsMatch(unit) || Codes.Contains(unit) || Abbreviations.Contains(unit.TrimEnd('.'));

    /// <summary>Whether two units are spellings of one. A sign that several currencies share equals no code.</summary>
    public static bool AreSame(string first, string second) => CodeOf(first) == CodeOf(second);

    private static string CodeOf(string unit) => unit.TrimEnd('.') switch
    {
        "€" => "EUR",
        "£" => "GBP",
        "US$" or "$US" => "USD",
        "R$" => "BRL",
        "₹" => "INR",
        "Fr" or "SFr" => "CHF",
        "zł" => "PLN",
        "Kč" => "CZK",
        "₽" or "руб" => "RUB",
        var other => other,
    };

    [GeneratedRegex(@"^([A-Za-z]{0,3}\p{Sc}|\p{Sc} ?[A-Z]{1,3})$")]
    private static partial Regex Sign();
}
