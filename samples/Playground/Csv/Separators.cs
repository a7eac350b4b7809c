namespace Playground.Csv;

/// <summary>Finds the separator: the one that splits the most lines into the same number of cells.</summary>
internal static class Separators
{
    // On a tie the comma loses, since it also appears inside numbers and sentences.
    private static readonly string[] Known = ["\t", ";", "|", ","];

    public static string Detect(Records records, string? chosen)
    {
        if (chosen is not null)
        {
            return Known.Contains(chosen) ? chosen : throw new InvalidDataException("The separator must be a comma, a semicolon, a tab or a bar.");
        }

        var best = Known.Select(separator => (Separator: separator, Share: Agreement(records, separator))).MaxBy(candidate => candidate.Share);
        return best.Share > 0 ? best.Separator : ",";
    }

    private static double Agreement(Records records, string separator)
    {
        var sample = new List<Record>();
        try
        {
            foreach (var record in records.Read(separator).Take(Layout.SampleSize))
            {
                sample.Add(record);
            }
        }
        catch (InvalidDataException)
        {
            // Quotes that make no sense may be the fault of this separator. The lines before them still count.
        }

        var lengths = FooterLines.Trim(sample).ConvertAll(record => record.Cells.Length);
        var split = lengths.Where(length => length > 1).ToList();
        // Lines of a footer count against every separator alike, or trimming rows would favour the wrong one.
        return split.Count * 2 <= lengths.Count
            ? 0
            : (double)split.CountBy(length => length).Max(group => group.Value) / sample.Count;
    }
}
