await Gallery.GalleryApp.Create(args).RunAsync();
