namespace Playground.Csv;

/// <summary>Settles each column's type and spelling, and notes what was a guess.</summary>
internal sealed class ColumnTyping(IReadOnlyList<ColumnProfile> profiles, ReadingOptions options, string separator, List<Note> notes)
{
    public CsvColumn[] Decide()
    {
        List<CsvColumn> columns = [.. profiles.Select(Decide)];

        // Longitudes go last, so that the positions by which types are chosen stay those of the file.
        foreach (var latitude in columns.FindAll(column => column.Half is not null))
        {
            columns.Add(latitude with
            {
                Name = $"{profiles[latitude.Source].Name} (longitude)",
                Kind = Chosen(columns.Count) ?? ColumnKind.Number,
                Half = (true, latitude.Half!.Value.LongitudeFirst),
            });
        }

        return [.. columns];
    }

    private ColumnKind? Chosen(int position) =>
        options.Kinds?.TryGetValue(position, out var kind) == true ? kind : null;

    private CsvColumn Decide(ColumnProfile profile, int position)
    {
        var chosen = Chosen(position);
        if (profile.Places.HoldsPlaces && chosen is null or ColumnKind.Number)
        {
            return Latitude(profile, position);
        }

        var kind = chosen ?? profile.InferKind();
        var column = new CsvColumn(profile.Name, kind, MarkOf(profile, kind), OrderOf(profile, kind), position)
        {
            Kept = kind is not (ColumnKind.Category or ColumnKind.Text) || options.KeepNa == false ? KeptWords.None
                : options.KeepNa == true ? KeptWords.All
                : NaIsCode(profile) ? KeptWords.Na
                : KeptWords.None,
            DashIsZero = profile.ZeroDash is not null,
        };
        if (kind == ColumnKind.Number && profile.ZeroDash is { } dash)
        {
            Doubt(profile, $"{dash} was read as 0, as in accounts. If a dash means no value, empty those cells.");
        }

        if (chosen is null)
        {
            NoteType(profile, column);
        }
        else if (kind == ColumnKind.Number && profile.Units.Count > 1)
        {
            Doubt(profile, $"{Mixture(profile)}, which were left off and not converted.");
        }

        return column;
    }

    private CsvColumn Latitude(ColumnProfile profile, int position)
    {
        var longitudeFirst = options.LongitudeFirst ?? profile.Places.LongitudeFirst;
        var example = profile.Distinct.First();
        var message = $"Column {Note.Quote(profile.Name)}: places such as {Note.Quote(example)} were split into a "
            + "latitude and a longitude. Change the latitude's type to keep them whole.";
        const string Guess = " The latitude was taken to come first; choose the order of places if that is wrong.";

        // Square brackets are how GeoJSON writes the longitude first.
        var isUsual = PlaceSpelling.IsPlaceName(profile.Name) && example[0] != '[';
        notes.Add(longitudeFirst is null ? new(message + Guess, IsDoubt: !isUsual) : new(message));
        return new($"{profile.Name} (latitude)", ColumnKind.Number, DecimalMark.Point, DateOrder.DayFirst, position)
        {
            Half = (false, longitudeFirst ?? false),
        };
    }

    /// <summary>Whether NA stands among codes like it, as Namibia and North America do. Notes the choice.</summary>
    private bool NaIsCode(ColumnProfile profile)
    {
        const string Remedy = "Choose how NA is read if that is wrong.";
        if (profile.Nas == 0 || !profile.Distinct.Any(code => code.Length == 2 || code is "EMEA" or "APAC")
            || !profile.Distinct.All(code => code.Length is > 1 and < 6 && code.All(char.IsAsciiLetterUpper)))
        {
            if (profile.FirstMissingWord is { } word && profile.Present > 0)
            {
                notes.Add(new($"Column {Note.Quote(profile.Name)}: {word} was read as missing. {Remedy}"));
            }

            return false;
        }

        // A file that writes NA for missing numbers does so for missing codes too, unless each code names one row.
        var isCode = (profile.Nas == 1 && profile.Distinct.Count == profile.Present)
            || !profiles.Any(other => other.Nas > 0
                && other.InferKind() is not (ColumnKind.Category or ColumnKind.Text));
        var reading = isCode ? "kept as a code" : "read as missing";
        Doubt(profile, $"“NA” could be a code or a missing value. It was {reading}. {Remedy}");
        return isCode;
    }

    private static string Mixture(ColumnProfile profile) =>
        $"its numbers have different {(profile.Units.All(Currencies.Contains) ? "currencies" : "units")} "
        + $"({string.Join(", ", profile.Units)})";

    private DecimalMark MarkOf(ColumnProfile profile, ColumnKind kind)
    {
        if ((options.DecimalMark ?? profile.Numbers.Proven ?? Shared(other => other.Numbers)) is { } known)
        {
            return known;
        }

        // Semicolons are what spreadsheets write where the comma is the decimal mark.
        var guess = separator == ";" ? DecimalMark.Comma : DecimalMark.Point;
        if (kind == ColumnKind.Number && profile.Numbers.Ambiguous is { } cell && (separator != "," || cell.Text.Contains(',')))
        {
            Doubt(profile, $"{cell} could have a decimal point or a decimal comma. It was read with a decimal {(guess == DecimalMark.Point ? "point" : "comma")}; choose the decimal mark if that is wrong.");
        }

        return guess;
    }

    private DateOrder OrderOf(ColumnProfile profile, ColumnKind kind)
    {
        var known = options.DateOrder ?? profile.Dates.Proven ?? Shared(other => other.Dates);
        if (known is null && kind == ColumnKind.Date && profile.Dates.Ambiguous is { } cell)
        {
            Doubt(profile, $"{cell} could have the day or the month first. It was read day first; choose the date order if that is wrong.");
        }

        return known ?? DateOrder.DayFirst;
    }

    /// <summary>The spelling that the file's other columns prove, if they agree.</summary>
    private TWay? Shared<TWay>(Func<ColumnProfile, Spellings<TWay>> spellings)
        where TWay : struct, Enum =>
        profiles.Where(profile => spellings(profile).MostRead * 2 > profile.Present)
            .Select(profile => spellings(profile).Proven).Where(way => way is not null).Distinct().ToList() is [var only] ? only : null;

    private void NoteType(ColumnProfile profile, CsvColumn column)
    {
        if (column.Kind == ColumnKind.Number && profile.Units.Count == 1)
        {
            notes.Add(new($"Column {Note.Quote(profile.Name)}: the unit {Note.Quote(profile.Units.First())} was left off its numbers."));
        }
        else if (column.Kind == ColumnKind.Number && profile.MayBeDayNumbers)
        {
            notes.Add(new Note($"Column {Note.Quote(profile.Name)}: numbers such as {Note.Quote(profile.Distinct.First())} could be a spreadsheet's dates.")
                .Offering("Read them as dates", new() { Kinds = new() { [column.Source] = ColumnKind.Date } }));
        }
        else if (column.Kind == ColumnKind.Date && profile.HasNumberedDates)
        {
            Doubt(profile, $"numbers such as {Note.Quote(profile.Distinct.First())} were read as dates, because of its name. Change its type if they are not.");
        }
        else if (column.Kind is ColumnKind.Category or ColumnKind.Text)
        {
            NoteText(profile, column);
        }
    }

    private void NoteText(ColumnProfile profile, CsvColumn column)
    {
        if (profile.Numbers.MostRead * 2 > profile.Present && profile.Units.Count > 1)
        {
            Doubt(profile, $"{Mixture(profile)}, so it was read as text.");
        }
        else if (!CodeNames.IsSure(profile.Name) && (Spoiler(profile, profile.Numbers, column.Mark) ?? Spoiler(profile, profile.Dates, column.Order)) is { } cell)
        {
            Doubt(profile, $"it was read as text because of cells such as {cell}. Change its type to leave those empty.");
        }
        else if (column.Kind == ColumnKind.Category && profile.Distinct.Count < 100
            && profile.Distinct.GroupBy(Folded).FirstOrDefault(group => group.Key.Length > 1 && group.Count() > 1) is { } alike)
        {
            Doubt(profile, $"{string.Join(" and ", alike.Take(2).Select(Note.Quote))} count as different categories. If they are one, mend the file.");
        }
    }

    private static Witness? Spoiler<TWay>(ColumnProfile profile, Spellings<TWay> spellings, TWay way)
        where TWay : struct, Enum => spellings.MostRead * 2 > profile.Present ? spellings.FirstUnread(way) : null;

    private static string Folded(string text) => text.Normalize(System.Text.NormalizationForm.FormKC).TrimEnd('.').ToUpperInvariant();

    private void Doubt(ColumnProfile profile, string message) => notes.Add(Note.Doubt($"Column {Note.Quote(profile.Name)}: {message}"));
}
