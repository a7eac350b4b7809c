using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace Playground.Csv;

/// <summary>Recognises the lines that stand below a table by their own text: remarks and totals.</summary>
internal static partial class FooterLines
{
    private static readonly FrozenSet<string> Totals = Words.Set(
        """
        total totals totale totali totales totaux totais totaal totalt subtotal sum summe summa suma soma somme somma
        gesamt insgesamt gesamtsumme gesamtergebnis zusammen eindtotaal ensemble razem ogółem celkem spolu összesen
        yhteensä toplam ukupno jumlah σύνολο итого итог всего разом усього 合计 总计 合計 總計 総計 計 합계 총계
        المجموع الإجمالي कुल รวม tổng average mean mittelwert durchschnitt moyenne promedio gemiddelde среднее 平均
        """);

    private static readonly FrozenSet<string> Qualifiers =
        Words.Set("grand sub overall général general geral generale genel общий cộng last data on at by from");

    private static readonly FrozenSet<string> Remarks = Words.Set(
        """
        source sources note notes footnote footnotes nb remark remarks legend copyright generated exported updated
        retrieved downloaded exporté exportiert quelle quellen datenquelle anmerkung anmerkungen hinweis hinweise stand fußnote fuente
        fuentes nota notas fonte fonti fontes remarque champ lecture bron opmerking källa kilde lähde
        źródło uwaga uwagi zdroj forrás kaynak sumber πηγή источник примечание джерело
        来源 数据来源 资料来源 資料來源 注 备注 出典 出所 資料 출처 자료 المصدر
        """);

    /// <summary>The first cell that holds words, which need not be in the first column.</summary>
    public static string NameOf(Record record) =>
        record.Cells.FirstOrDefault(cell => !Cells.IsBlank(cell) && !Cells.IsValue(cell)) ?? "";

    /// <summary>Whether the label is a word for a total and no more: "Total", "Summe:", "Grand total (€)".</summary>
    public static bool IsTotal(Record record) => IsOnly(NameOf(record).Split('(')[0], Totals);

    /// <summary>Whether the label could name a total, as "Total sales" does and "Total Recall" seems to.</summary>
    public static bool MentionsTotal(Record record) => LabelWords(NameOf(record)).Any(Totals.Contains);

    /// <summary>Whether the line starts as "Source:" or "Last updated:" does.</summary>
    public static bool IsRemark(Record record) =>
        record.Label.AsSpan().IndexOfAny(':', '：') is > 0 and var colon && IsOnly(record.Label[..colon], Remarks);

    /// <summary>Whether the line starts as a remark, a footnote or a count of rows might.</summary>
    public static bool IsMarked(Record record) =>
        IsRemark(record) || Mark().IsMatch(record.Label)
        || (LabelWords(record.Label) is [var first, .. var rest] && Remarks.Contains(first)
            && (record.Filled == 1 || rest is [] or ["on" or "at" or "by" or "from", ..]));

    /// <summary>A file's first records without a footer, which could outnumber the rows of a small table.</summary>
    public static List<Record> Trim(List<Record> sample)
    {
        var end = sample.FindLastIndex(record => record.Filled > 1 && !IsRemark(record)) + 1;
        return end > 1 && sample.Skip(end).Any(IsMarked) ? sample[..end] : sample;
    }

    private static bool IsOnly(string label, FrozenSet<string> known) =>
        LabelWords(label) is var words && words.Any(known.Contains) && words.All(word => known.Contains(word) || Qualifiers.Contains(word));

    private static string[] LabelWords(string label) => Words.Of(label.Length > 40 ? label[..40] : label);

    [GeneratedRegex(@"^([*†‡©※¹²³]|#+ |//|\(?[0-9a-z]\) |\[[0-9a-z]\] |\(?[0-9,]+ (rows?|records?)\b)")]
    private static partial Regex Mark();
}
