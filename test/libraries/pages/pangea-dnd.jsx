import { DragDropContext, Draggable, Droppable } from '@hello-pangea/dnd';
import { render } from './shared/react';

const Card = ({ name, index }) => (
  <Draggable draggableId={name} index={index}>
    {({ innerRef, draggableProps, dragHandleProps }) => (
      <div ref={innerRef} {...draggableProps} {...dragHandleProps}>
        <p style={{ margin: 0, padding: 14 }}>{name}</p>
      </div>
    )}
  </Draggable>
);

render({ todo: ['Wash', 'Cook', 'Shop'], doing: ['Read', 'Walk'], done: [] }, (lists, set) => {
  function move({ source, destination, draggableId }) {
    if (!destination) return;
    const next = {
      ...lists,
      [source.droppableId]: lists[source.droppableId].toSpliced(source.index, 1),
    };
    set(source.droppableId)(next[source.droppableId]);
    set(destination.droppableId)(
      next[destination.droppableId].toSpliced(destination.index, 0, draggableId),
    );
  }
  return (
    <DragDropContext onDragEnd={move}>
      {Object.entries(lists).map(([id, names]) => (
        <Droppable key={id} droppableId={id}>
          {({ innerRef, droppableProps, placeholder }) => (
            <section
              id={id}
              ref={innerRef}
              {...droppableProps}
              style={{ float: 'left', width: 160, minHeight: 200, border: '1px solid' }}
            >
              {names.map((name, index) => (
                <Card key={name} name={name} index={index} />
              ))}
              {placeholder}
            </section>
          )}
        </Droppable>
      ))}
    </DragDropContext>
  );
});
