namespace Diversify.Linq.Planning;

// The choice between an index, a filtered scan and the plain statement.
internal sealed partial class AccessPathPlanner
{
    // Testing a cut adds about this share to the cost of visiting a row.
    private const double CutShareOfVisit = 0.6;

    // The estimates are rough, so a cut that seems to save less than this is left out.
    private const double MostForCut = 0.8;

    // Rows that may not be needed should cost a small part of a scan to return, sort and group.
    private const int ScansPerReading = 32;
    private const int MostRowsAsCheap = 4_096;

    // A range is wide if fetching its rows takes this many scans. Other filters may spare some of the fetching.
    private const int ScansPerWideRange = 2;

    private double PlainAccess => field > 0 ? field
        : field = Math.Min(Rows!.Value * Costs.Visit, _finder!.Best(Filters, Indexes)?.Cost ?? double.PositiveInfinity);

    /// <summary>The cheapest way to the source's rows that pass a cut.</summary>
    /// <param name="cut">A test of <see cref="QuerySource.Item"/>.</param>
    /// <param name="costPerRow">What the statement spends on each row that passes.</param>
    /// <param name="isOptional">Whether the statement gives the same rows without the cut.</param>
    /// <param name="stopAt">How many of the rows suffice, if they are read in the order of their keys.</param>
    public AccessPath PathFor(Expression? cut, double costPerRow, bool isOptional = false, int? stopAt = null)
    {
        if (Sample is null)
        {
            // The database plans. While a sample is still to come, a wide range must not be taken for a narrow one.
            var test = cut is not null && _facts is { CanSample: true, IsSmall: false } ? Hints.Unmeasured(cut) : cut;
            return new(() => _query.Where(_source.Item, test)) { HasCut = cut is not null, IsNarrow = stopAt is null };
        }

        var written = Clause.Split(cut, _table!, Database);
        var clauses = written;
        List<Clause> all = [.. Filters, .. clauses];
        var (filtered, passing) = (_finder!.RowsPassing(Filters), _finder.RowsPassing(all));
        var readShare = Math.Min(1, (stopAt ?? passing) / (passing * _shareOfUnknown));
        var visit = readShare < 1 && !_source.Identity.IsInteger ? Costs.Lookup : Costs.Visit;
        var scanCost = Math.Min(Rows!.Value * Costs.Visit, Rows.Value * visit * readShare);

        // A cut without ranges computes something like the score for every row.
        var computes = clauses.Length > 0 && clauses.All(clause => clause.Column is null && clause.Branches.Count == 0);
        var branches = clauses.Select(clause => clause.Branches.Count - 1).Append(0).Max();
        scanCost += filtered * readShare * (computes ? Costs.Score : branches * Costs.Visit * CutShareOfVisit);
        var seek = _finder.Best(all, Indexes);
        var seekCost =
            seek?.Cost * (seek is { IsInKeyOrder: true, Sieve: null } ? readShare : 1) ?? double.PositiveInfinity;
        seek = seekCost < scanCost ? seek : null;

        var usesCut = seek?.Uses(clauses) == true;
        var plainCost = Costs.Statement + PlainAccess + (filtered * _shareOfUnknown * costPerRow);
        var cutCost = Costs.Statement + Math.Min(scanCost, seekCost) + (passing * _shareOfUnknown * costPerRow);

        // As a filter it stays if it rules out most rows, since a score may cost far more than is assumed.
        var isSelectiveFilter = !usesCut && 2 * passing < filtered;
        if (isOptional && readShare == 1 && !isSelectiveFilter && cutCost > plainCost * MostForCut
            && Masks.Answers(clauses))
        {
            (clauses, passing, usesCut) = ([], filtered, false);
            seek = _finder.Best(Filters, Indexes) is { } filter && filter.Cost <= PlainAccess ? filter : null;
            (scanCost, seekCost) = (PlainAccess, PlainAccess);
        }

        var stopsEarly = readShare < 0.5 && seek is null or { IsInKeyOrder: true, Sieve: null };
        passing *= _shareOfUnknown;
        return new(() => Hints.Rows(clauses, seek, _finder))
        {
            Cost =
                Costs.Statement + Math.Min(scanCost, seekCost) + (passing * costPerRow * (stopsEarly ? readShare : 1)),
            PlainCost = plainCost,
            Passing = passing,
            Cut = written,
            Seek = seek,
            HasCut = clauses.Length > 0,
            ShareRead = stopsEarly ? readShare : 1,
            IsNarrow = usesCut || stopsEarly,
        };
    }

    /// <summary>
    /// The source under a cut, with the path left to the database. Only ranges that no index could help with are kept
    /// from one that would take them anyway. Null without a sample.
    /// </summary>
    public Expression? AsFilter(Expression? cut)
    {
        if (Sample is null)
        {
            return null;
        }

        var clauses = Clause.Split(cut, _table!, Database);
        bool IsWide(Clause clause) => !clause.IsEquality && ScansPerWideRange * Rows * Costs.Visit
            < Costs.Lookup * _finder!.RowsPassing(clauses.Where(other => other.Column == clause.Column));
        var tests = clauses.Select(clause => IsWide(clause) ? Hints.Unmeasured(clause.Test) : clause.Test);
        return _query.Where(_source.Item, Trees.AllPresent(tests));
    }

    /// <summary>What it takes to read one value of the filtered rows from an index alone; null if none holds it.</summary>
    public double? CostFromIndex(Expression value) => Sample is null
        ? null
        : new SeekFinder(Masks, Rows!.Value, Costs, canSieve: false, _table!.In(value)).Covering(Filters, Indexes)?.Cost;

    /// <summary>How many best rows can be read for little more than a few. That is many if even a narrow cut takes a scan.</summary>
    public int CountAsCheap(Func<Expression?> narrowCut, int count) =>
        Sample is not null && PathFor(narrowCut(), Costs.Score).Seek is null
            ? Math.Max(
                count, (int)Math.Min(MostRowsAsCheap, Rows!.Value * Costs.Visit / (ScansPerReading * Costs.Stream)))
            : count;
}
