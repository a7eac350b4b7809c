namespace Diversify.Linq.Tests.Architecture.Tangled;

internal interface ILost;
