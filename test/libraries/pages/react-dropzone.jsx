import Dropzone from 'react-dropzone';
import { render } from './shared/react';

render({}, (_, set) =>
  [
    ['Attach', false],
    ['Browse', true],
  ].map(([caption, useFsAccessApi]) => (
    <Dropzone
      key={caption}
      noClick
      useFsAccessApi={useFsAccessApi}
      onDrop={([file]) => set('file')(file.name)}
    >
      {({ getRootProps, getInputProps, open }) => (
        <div {...getRootProps()}>
          <input {...getInputProps()} />
          <button onClick={open}>{caption}</button>
        </div>
      )}
    </Dropzone>
  )),
);
