namespace Diversify.Linq.Tests.Architecture.Tangled;

internal enum Mode
{
    Plain,
}
